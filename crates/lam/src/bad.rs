//! Addition, and the kinds of "bad" that leave a term with no rule.

use headform_syntax::{Name, Term, View::*, meter};

pub(crate) const ADDS_A_FUNCTION: &str = "it adds a function";

pub(crate) fn applies(number: &Term) -> String {
    format!("it applies the number {number}")
}

pub(crate) fn free(x: Name) -> String {
    format!("the variable `{x}` is free")
}

/// `m + n`, if both are numbers.
pub(crate) fn sum(m: &Term, n: &Term) -> Option<Term> {
    let (Num(m), Num(n)) = (m.view(), n.view()) else { return None };
    // A unit of work for each word keeps the numbers within the limits too.
    meter::tick(m.bits().max(n.bits()) / 64);
    Some(Num(Box::new(&**m + &**n)).into())
}
