//! Numbers on their way in and out.

use std::sync::Arc;

use aggarwal::{Error, Number, Place};
use aggarwal_network::internal::number_at;
use numpy::{Element, PyArray1, PyArrayMethods, PyReadonlyArray1};
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyFloat, PyInt, PyList};
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::errors::{afford, bad_input, bad_value};
use crate::view::view;

/// A contiguous array of indices.
pub type Indices<'py> = PyReadonlyArray1<'py, i64>;

/// Numbers from Python: a contiguous array, or a list of `int`, `float` and decimal text.
pub enum Values<'py> {
    Integers(PyReadonlyArray1<'py, i64>),
    Doubles(PyReadonlyArray1<'py, f64>),
    Singles(PyReadonlyArray1<'py, f32>),
    /// With the positions of the items that were `None`, which are unlimited capacities.
    Exact(Vec<Number>, Vec<usize>),
}

/// Evaluates `$body` with `$slice` bound to the values, in their own type.
macro_rules! with_slice {
    ($values:expr, |$slice:ident| $body:expr) => {
        match $values {
            Values::Integers(array) => array.as_slice().map(|$slice| $body)?,
            Values::Doubles(array) => array.as_slice().map(|$slice| $body)?,
            Values::Singles(array) => array.as_slice().map(|$slice| $body)?,
            Values::Exact(numbers, _) => (|$slice: &[_]| $body)(numbers),
        }
    };
}
pub(crate) use with_slice;

impl<'py> FromPyObject<'_, 'py> for Values<'py> {
    type Error = PyErr;

    fn extract(object: Borrowed<'_, 'py, PyAny>) -> PyResult<Self> {
        if let Ok(list) = object.cast::<PyList>() {
            afford(list.len(), size_of::<Number>())?;
            let (mut numbers, mut unlimited) = (Vec::with_capacity(list.len()), Vec::new());
            for (at, item) in list.iter().enumerate() {
                unlimited.extend(item.is_none().then_some(at));
                numbers.push(if item.is_none() {
                    Number::ZERO
                } else {
                    exact(&item)?
                });
            }
            Ok(Self::Exact(numbers, unlimited))
        } else if let Ok(array) = object.cast::<PyArray1<i64>>() {
            Ok(Self::Integers(array.try_readonly()?))
        } else if let Ok(array) = object.cast::<PyArray1<f64>>() {
            Ok(Self::Doubles(array.try_readonly()?))
        } else {
            Ok(Self::Singles(
                object.cast::<PyArray1<f32>>()?.try_readonly()?,
            ))
        }
    }
}

fn exact(item: &Bound<'_, PyAny>) -> PyResult<Number> {
    if item.is_instance_of::<PyInt>() {
        Ok(item.extract::<i64>()?.into())
    } else if item.is_instance_of::<PyFloat>() {
        item.extract::<f64>()?.try_into().map_err(bad_value)
    } else {
        item.extract::<&str>()?.parse().map_err(bad_value)
    }
}

impl Values<'_> {
    pub fn len(&self) -> PyResult<usize> {
        Ok(with_slice!(self, |slice| slice.len()))
    }

    /// The numbers, which must be finite. An error names the `place` of an index.
    pub fn numbers(&self, place: impl Fn(usize) -> Place) -> PyResult<Vec<Number>> {
        afford(self.len()?, 2 * size_of::<Number>())?;
        let numbers: Result<_, Error> = with_slice!(self, |slice| {
            let placed = slice.iter().enumerate();
            placed
                .map(|(at, value)| number_at(place(at), value))
                .collect()
        });
        numbers.map_err(bad_input)
    }

    /// The same for upper bounds, of which `None` is unlimited.
    pub fn limits(&self, place: impl Fn(usize) -> Place) -> PyResult<Vec<Option<Number>>> {
        afford(self.len()?, 2 * size_of::<Number>())?;
        let limits: Result<Vec<_>, Error> = with_slice!(self, |slice| {
            let limit = |(at, value)| match number_at(place(at), value) {
                Err(Error::Number(_, aggarwal::NumberError::Infinite)) => Ok(None),
                finite => finite.map(Some),
            };
            slice.iter().enumerate().map(limit).collect()
        });
        let mut limits = limits.map_err(bad_input)?;
        if let Self::Exact(_, unlimited) = self {
            unlimited.iter().for_each(|&at| limits[at] = None);
        }
        Ok(limits)
    }
}

/// The numbers as an array of `float64` if they may be `rounded`. Otherwise they are an array of
/// `int64` if all fit that, or else a list of their text.
pub fn export<'py>(
    py: Python<'py>,
    numbers: impl ExactSizeIterator<Item = Number> + Clone,
    rounded: bool,
) -> PyResult<Bound<'py, PyAny>> {
    if rounded {
        return array(py, numbers.map(|number| number.to_f64()));
    }
    let mut all_fit = true;
    let integer = |number: Number| {
        all_fit &= number.to_i64().is_some();
        number.to_i64().unwrap_or(0)
    };
    let integers = array(py, numbers.clone().map(integer))?;
    if all_fit {
        return Ok(integers);
    }
    // Python's own allocations raise MemoryError, where PyO3 would panic for want of a string.
    afford(numbers.len(), 80)?;
    Ok(PyList::new(py, numbers.map(|number| number.to_string()))?.into_any())
}

/// Exports a list of `count` numbers of a plan. Its `integers`, if it has them, are not copied unless
/// they are to be `rounded`.
pub fn amounts<'py, 'a, T: Send + Sync + 'static>(
    py: Python<'py>,
    (plan, count): (&Arc<T>, usize),
    integers: impl FnOnce(&T) -> Option<&[i64]>,
    numbers: impl FnOnce() -> &'a [Number],
    rounded: bool,
) -> PyResult<Bound<'py, PyAny>> {
    let quick = match rounded {
        true => integers(plan).map(|all| array(py, all.iter().map(|&it| it as f64))),
        false => view(py, plan, integers).transpose(),
    };
    quick.unwrap_or_else(|| {
        afford(count, size_of::<Number>())?;
        export(py, numbers().iter().cloned(), rounded)
    })
}

/// The array owns its memory, as some of SciPy's indexing needs.
pub fn array<T: Element>(
    py: Python<'_>,
    items: impl ExactSizeIterator<Item = T>,
) -> PyResult<Bound<'_, PyAny>> {
    afford(items.len(), size_of::<T>())?;
    let array = PyArray1::zeros(py, items.len(), false);
    (array.try_readwrite()?.as_slice_mut()?.iter_mut().zip(items))
        .for_each(|(slot, item)| *slot = item);
    Ok(array.into_any())
}

pub fn indices(
    py: Python<'_>,
    indices: impl ExactSizeIterator<Item = usize>,
) -> PyResult<Bound<'_, PyAny>> {
    array(py, indices.map(|index| index as i64))
}

/// What a pickle holds: the library's `serde` form in `postcard`, which later releases keep reading.
pub fn pickle<'py>(
    py: Python<'py>,
    value: &impl Serialize,
    items: usize,
) -> PyResult<Bound<'py, PyBytes>> {
    // An arc's record and its bytes, twice over for the growth of the buffer.
    afford(items, 128)?;
    let saved = postcard::to_allocvec(value).map_err(bad_value)?;
    Ok(PyBytes::new(py, &saved))
}

pub fn unpickle<T: DeserializeOwned>(saved: &[u8]) -> PyResult<T> {
    // An arc of 12 bytes becomes a record and then a place in the network.
    afford(saved.len(), 12)?;
    postcard::from_bytes(saved)
        .map_err(|cause| bad_value(format_args!("a damaged pickle: {cause}")))
}
