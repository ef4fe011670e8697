//! What the second release, 0.2.0, added to the documented interface. Nothing in this folder is ever edited.
//!
//! `uses` runs programs as a user of that release wrote them. The other modules hold by compiling: they name
//! every signature, variant, field and trait implementation. Additions pass, and no wording is fixed.

#![allow(dead_code, deprecated, clippy::all)]

/// Requires each function to be usable as a pointer of its type.
macro_rules! signatures {
    ($($function:expr => $pointer:ty;)*) => {
        $(const _: $pointer = $function;)*
    };
}

/// Requires each of the types to meet the bounds, and to be fit for printing and for threads.
macro_rules! all_are {
    ([$($bound:tt)*]: $($kind:ty),*) => {
        const _: () = {
            const fn holds<T: std::fmt::Debug + Send + Sync + Unpin + $($bound)*>() {}
            $(holds::<$kind>();)*
        };
    };
}

mod forms;
mod rest;
mod uses;
