//! Numbers from Rust's own types.

use super::{Number, NumberError};

mod sealed {
    pub trait Sealed {}
}

/// A type whose values a network takes exactly: every integer type, `f32`, `f64` and [`Number`].
pub trait IntoNumber: sealed::Sealed {
    #[doc(hidden)]
    fn into_number(self) -> Result<Number, NumberError>;

    #[doc(hidden)]
    fn is_unlimited(&self) -> bool {
        false
    }
}

macro_rules! exact {
    ($($type:ty),*) => {$(
        impl sealed::Sealed for $type {}
        impl IntoNumber for $type {
            #[inline]
            fn into_number(self) -> Result<Number, NumberError> {
                Ok(self.into())
            }
        }
    )*};
}
exact!(
    i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize, Number, &Number
);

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
    ($($type:ty),*) => {$(
        impl TryFrom<$type> for Number {
            type Error = NumberError;

            /// The shortest decimal that reads back as `value`.
            fn try_from(value: $type) -> Result<Self, NumberError> {
                if value.is_nan() {
                    Err(NumberError::NotANumber)
                } else if value.is_infinite() {
                    Err(NumberError::Infinite)
                } else {
                    ryu::Buffer::new().format_finite(value).parse()
                }
            }
        }
        impl sealed::Sealed for $type {}
        impl IntoNumber for $type {
            fn into_number(self) -> Result<Number, NumberError> {
                self.try_into()
            }

            fn is_unlimited(&self) -> bool {
                *self == <$type>::INFINITY
            }
        }
    )*};
}
floats!(f32, f64);
