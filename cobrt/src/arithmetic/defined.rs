//! Ending the run on an undefined value, for the machines that did so.

use super::{Decimal, Double, Quotient, Wide};
use crate::Fault;

macro_rules! or_abort {
    ($($kind:ty: $is_defined:expr;)*) => {$(
        impl $kind {
            /// The value. If it is undefined, raises a [`Fault`] with `message`.
            #[inline]
            #[track_caller]
            pub fn or_abort(self, message: &str) -> Self {
                let is_defined: fn(&Self) -> bool = $is_defined;
                if is_defined(&self) { self } else { Fault::raise(message) }
            }
        }
    )*};
}

or_abort! {
    Decimal: |value| value.units.get().is_some();
    Quotient: |value| value.dividend.units.get().is_some() && value.divisor.units.get().is_some_and(|by| by != 0);
    Wide: |value| !value.is_undefined();
    Double: |value| value.0.is_finite();
}
