//! Arrays that show an answer's own memory. The extension's only unsafe code.
#![allow(unsafe_code)]

use std::sync::Arc;

use numpy::ndarray::ArrayView1;
use numpy::{PyArray1, PyArrayMethods};
use pyo3::prelude::*;

/// The `base` of such an array, which keeps its memory alive.
#[pyclass(frozen, module = "aggarwal._native")]
struct Owner {
    _held: Arc<dyn Send + Sync>,
}

/// A read-only array of the integers that `part` finds in `owner`, in O(1) time.
pub fn view<'py, T: Send + Sync + 'static>(
    py: Python<'py>,
    owner: &Arc<T>,
    part: impl FnOnce(&T) -> Option<&[i64]>,
) -> PyResult<Option<Bound<'py, PyAny>>> {
    let Some(integers) = part(owner) else {
        return Ok(None);
    };
    let _held = owner.clone();
    let base = Bound::new(py, Owner { _held })?.into_any();
    // SAFETY: `part` can borrow only from the shared value, which neither moves nor can be borrowed
    // mutably while `base` holds its `Arc`, and the array holds `base`. NumPy cannot make the array
    // writeable again, since `base` offers no buffer.
    let array = unsafe { PyArray1::borrow_from_array(&ArrayView1::from(integers), base) };
    array.try_readwrite()?.make_nonwriteable();
    Ok(Some(array.into_any()))
}
