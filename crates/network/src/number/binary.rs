//! Between binary floats and decimals of ordinary size, in 128-bit integers and without text.

use std::hint::select_unpredictable;

use super::{Number, Repr};

/// Up to 5^31, which is below 2^72.
const FIVES: [u128; 32] = {
    let (mut powers, mut i) = ([1; 32], 1);
    while i < powers.len() {
        powers[i] = powers[i - 1] * 5;
        i += 1;
    }
    powers
};

/// The powers of ten that fit 64 bits.
pub const TENS: [i64; 19] = {
    let (mut powers, mut i) = ([1; 19], 1);
    while i < powers.len() {
        powers[i] = 10 * powers[i - 1];
        i += 1;
    }
    powers
};

/// For each `shift`, the least `decimals` with 10^decimals > 2^shift, and their ratio in units of 2^-60. The
/// list ends where that is no longer an integer.
const RATIOS: [(u32, u64); 87] = {
    let (mut ratios, mut shift) = ([(0, 0); 87], 1);
    while shift < ratios.len() as u32 {
        let decimals = ((shift * 1233) >> 12) + 1;
        let ratio = FIVES[decimals as usize] << (60 + decimals - shift);
        ratios[shift as usize] = (decimals, ratio as u64);
        shift += 1;
    }
    ratios
};

/// The digits and the decimals of the shortest decimal that reads back as the float `size / 2^shift`, and
/// of those the nearest. The digits may end in zeros. `size` is the mantissa of a normal float, with its
/// leading bit.
///
/// `None` is a float that is very large or small, or a power of two, whose two neighbours are not
/// equally far. The method is Giulietti's Schubfach, with exact products.
#[inline(always)]
fn padded(size: u64, shift: i32) -> Option<(u64, u32)> {
    let &(decimals, ratio) = RATIOS.get(shift as usize)?;
    if shift == 0 || size.is_power_of_two() {
        return None;
    }
    // In units of the last decimal the float is `middle / 2^64`, and the numbers that read back as it
    // fill an interval of a length between 1 and 10. Its ends have odd numerators, so neither is an integer.
    let (middle, reach) = (
        u128::from(size << 4) * u128::from(ratio),
        u128::from(ratio) << 3,
    );
    let [below, last] = [middle - reach, middle + reach].map(|end| (end >> 64) as u64);
    let (shorter, is_odd) = (last - last % 10, (middle >> 64) & 1);
    let nearest = ((middle + (1 << 63) - 1 + is_odd) >> 64) as u64;
    Some((
        select_unpredictable(shorter > below, shorter, nearest),
        decimals,
    ))
}

/// The shortest decimal of the float `mantissa / 2^shift`, unless that needs text.
#[inline]
pub(super) fn shortest(mantissa: i64, shift: i32) -> Option<Number> {
    let size = mantissa.unsigned_abs();
    let (mut digits, mut decimals) = padded(size, shift).or_else(|| {
        // A power of a half is its own shortest decimal if it has no more digits than the type preserves.
        let decimals = u32::try_from(shift - size.trailing_zeros() as i32).ok()?;
        let digits = *FIVES.get(decimals as usize)?;
        (size.is_power_of_two() && digits < u128::from(size / 8))
            .then_some((digits as u64, decimals))
    })?;
    for (zeros, power) in [(8, 100_000_000), (2, 100), (1, 10)] {
        while decimals >= zeros && digits % power == 0 {
            (digits, decimals) = (digits / power, decimals - zeros);
        }
    }
    let digits = mantissa.signum() * digits as i64;
    Some(Number(Repr::Small { digits, decimals }))
}

/// The most decimals that the shortest decimal of a double of this magnitude can have.
#[inline(always)]
pub(crate) fn decimals_at_most(double: f64) -> u32 {
    // The nearer neighbour of a power of two may need one more than the others.
    let shift = 1076u32.saturating_sub((double.abs().to_bits() >> 52) as u32);
    ((shift * 1234) >> 12) + 1
}

/// The shortest decimal of a double times 10^`scale`, in a few nanoseconds. There is none unless the double
/// is of ordinary size, and `scale` is enough for any of that size.
#[inline(always)]
pub fn scaled_double(double: f64, scale: u32) -> Option<i128> {
    let bits = double.abs().to_bits();
    let (digits, decimals) = padded(bits & ((1 << 52) - 1) | 1 << 52, 1075 - (bits >> 52) as i32)?;
    let power = *TENS.get(scale.wrapping_sub(decimals) as usize)?;
    let digits = select_unpredictable(double < 0.0, -(digits as i64), digits as i64);
    Some(i128::from(digits) * i128::from(power))
}

/// The double nearest to `digits / 10^decimals`, unless there are very many decimals.
#[inline]
pub(super) fn nearest(digits: i128, decimals: u32) -> Option<f64> {
    let five = *FIVES.get(decimals as usize)?;
    let size = digits.unsigned_abs();
    let (rounded, shift) = if (size | five) >> f64::MANTISSA_DIGITS == 0 {
        (size as u64 as f64 / five as u64 as f64, 0)
    } else {
        // The quotient has at least 56 bits, so its last can stand for the remainder in the rounding.
        let shift = size.leading_zeros() % u128::BITS;
        let (quotient, remainder) = ((size << shift) / five, (size << shift) % five);
        ((quotient | u128::from(remainder != 0)) as f64, shift)
    };
    let power_of_half = f64::from_bits(u64::from(1023 - shift - decimals) << 52);
    Some(rounded * power_of_half * if digits < 0 { -1.0 } else { 1.0 })
}

#[cfg(test)]
mod tests {
    use crate::Number;

    /// Bit patterns that look random, with ever more zeros at the end, so that ties occur.
    fn patterns() -> impl Iterator<Item = u64> {
        let mixed = |i: u64| {
            i.wrapping_mul(0x9E37_79B9_7F4A_7C15)
                .rotate_left(29)
                .wrapping_mul(i | 1)
        };
        (0..200_000).map(move |i| mixed(i) & (u64::MAX << (i % 53)))
    }

    fn check<F: ryu::Float + TryInto<Number>>(float: F) {
        let mut buffer = ryu::Buffer::new();
        let text = buffer.format(float);
        assert_eq!(float.try_into().ok(), text.parse().ok(), "{text}");
    }

    #[test]
    fn a_float_is_the_decimal_that_ryu_writes() {
        for (bits, i) in patterns().zip(0u64..) {
            let exponent = 960 + i % 127;
            let double = f64::from_bits(bits & !(0x7FF << 52) | exponent << 52);
            check(double);
            check(double as f32);
            check((i as f64 - 1000.0) / 10f64.powi(i as i32 % 23));
        }
    }

    #[test]
    fn powers_of_two_are_the_decimals_that_ryu_writes() {
        for exponent in -1074..1024 {
            let double = 2f64.powi(exponent / 2) * 2f64.powi(exponent - exponent / 2);
            check(double);
            check(-double as f32);
            for near in [double, double.next_up(), double.next_down()] {
                assert!(
                    Number::try_from(near).unwrap().decimals() <= super::decimals_at_most(near)
                );
            }
        }
    }

    #[test]
    fn a_scaled_double_is_its_decimal() {
        let mut quick = 0;
        for (bits, i) in patterns().zip(0u64..) {
            let double = f64::from_bits(bits & !(0x7FF << 52) | (960 + i % 127) << 52);
            let (number, scale) = (Number::try_from(double).unwrap(), i as u32 % 37);
            assert!(number.decimals() <= super::decimals_at_most(double));
            if let Some(digits) = super::scaled_double(double, scale) {
                assert_eq!(Number::from_scaled(digits, scale), number);
                quick += 1;
            }
        }
        assert!(quick > 50_000, "{quick}");
    }

    #[test]
    fn a_decimal_is_the_double_that_its_text_reads_as() {
        for (bits, i) in patterns().zip(0u32..) {
            let digits = (i128::from(bits as i64) << 64 | i128::from(i % 3)) >> (i % 127);
            // Multiples of a power of five divide evenly, and so can lie halfway between doubles.
            let even = (digits >> 70) * 5i128.pow(i % 29);
            for number in [(digits, i % 35), (even, i % 29)].map(|(a, b)| Number::from_scaled(a, b))
            {
                assert_eq!(Ok(number.to_f64()), number.to_string().parse(), "{number}");
            }
        }
    }
}
