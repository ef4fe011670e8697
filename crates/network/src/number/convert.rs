//! Numbers from Rust's own types.

use num_traits::Float;

use super::{Number, NumberError, binary};

/// A type whose values a network takes exactly: every integer type, `f32`, `f64`, [`Number`], and
/// references to those. No other type can implement it.
pub trait IntoNumber: SealedNumber {}

/// The methods of [`IntoNumber`], in a trait that users cannot name.
pub trait SealedNumber {
    fn into_number(self) -> Result<Number, NumberError>;

    fn is_unlimited(&self) -> bool {
        false
    }

    /// A double near the value, and whether it stands for the same number. Infinite or NaN only if
    /// the value is.
    fn approximate(&self) -> (f64, bool);

    fn as_doubles(_values: &[Self]) -> Option<&[f64]>
    where
        Self: Sized,
    {
        None
    }

    fn as_integers(_values: &[Self]) -> Option<&[i64]>
    where
        Self: Sized,
    {
        None
    }
}

/// Whether a double that came from an integer is still that integer.
fn whole(value: f64) -> (f64, bool) {
    (value, value.abs() < (1u64 << f64::MANTISSA_DIGITS) as f64)
}

fn nearest(number: &Number) -> (f64, bool) {
    match number.to_i64() {
        Some(integer) => whole(integer as f64),
        None => (number.to_f64().clamp(f64::MIN, f64::MAX), false),
    }
}

macro_rules! exact {
    ($approximate:expr; $($type:ty $({ $own:item })?),*) => {$(
        impl IntoNumber for $type {}
        impl SealedNumber for $type {
            #[inline]
            fn into_number(self) -> Result<Number, NumberError> {
                Ok(self.into())
            }

            #[inline]
            fn approximate(&self) -> (f64, bool) {
                $approximate(self)
            }

            $($own)?
        }
    )*};
}
exact!(|&value| whole(value as f64); i8, i16, i32, i128, isize, u8, u16, u32, u64, u128, usize, i64 {
    fn as_integers(values: &[i64]) -> Option<&[i64]> {
        Some(values)
    }
});
exact!(nearest; Number);

impl<T: IntoNumber + Clone> IntoNumber for &T {}
impl<T: IntoNumber + Clone> SealedNumber for &T {
    #[inline]
    fn into_number(self) -> Result<Number, NumberError> {
        T::clone(self).into_number()
    }

    fn is_unlimited(&self) -> bool {
        T::is_unlimited(self)
    }

    fn approximate(&self) -> (f64, bool) {
        T::approximate(self)
    }
}

macro_rules! integers {
    ($($type:ty),*) => {$(
        impl From<$type> for Number {
            #[inline]
            fn from(value: $type) -> Self {
                Self::from_scaled(value as i128, 0)
            }
        }
    )*};
}
integers!(i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, usize);

impl From<u128> for Number {
    fn from(value: u128) -> Self {
        Self::from_scaled_big(value.into(), 0)
    }
}

impl From<&Number> for Number {
    fn from(value: &Number) -> Self {
        value.clone()
    }
}

macro_rules! floats {
    ($($type:ty { $($own:item)* })*) => {$(
        impl TryFrom<$type> for Number {
            type Error = NumberError;

            /// The shortest decimal that reads back as `value`.
            fn try_from(value: $type) -> Result<Self, NumberError> {
                if value.is_nan() {
                    Err(NumberError::NotANumber)
                } else if value.is_infinite() {
                    Err(NumberError::Infinite)
                } else if value.abs() < (1u64 << <$type>::MANTISSA_DIGITS) as $type
                    && value as i64 as $type == value
                {
                    Ok(Self::integer(value as i64))
                } else {
                    let (mantissa, exponent, sign) = value.integer_decode();
                    binary::shortest(mantissa as i64 * i64::from(sign), -i32::from(exponent))
                        .map_or_else(|| ryu::Buffer::new().format_finite(value).parse(), Ok)
                }
            }
        }
        impl IntoNumber for $type {}
        impl SealedNumber for $type {
            fn into_number(self) -> Result<Number, NumberError> {
                self.try_into()
            }

            fn is_unlimited(&self) -> bool {
                *self == <$type>::INFINITY
            }

            $($own)*
        }
    )*};
}
floats! {
    f32 {
        #[inline]
        fn approximate(&self) -> (f64, bool) {
            let is_small = self.abs() < (1 << f32::MANTISSA_DIGITS) as f32;
            let is_whole = is_small && *self as i32 as f32 == *self;
            (f64::from(*self), is_whole || self.is_infinite())
        }
    }
    f64 {
        fn approximate(&self) -> (f64, bool) {
            (*self, true)
        }

        fn as_doubles(values: &[f64]) -> Option<&[f64]> {
            Some(values)
        }
    }
}
