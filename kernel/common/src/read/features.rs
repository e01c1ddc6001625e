//! `#+` and `#-`.

use scute_lisp::{Items, Outcome, Value};

use super::{Purpose, Reader, Token};
use crate::package::symbol_name;
use crate::variables::value_of;

impl Reader<'_> {
    pub(super) fn conditional(&mut self, wanted: bool) -> Outcome<Token> {
        let feature = self.datum_for(Purpose::Feature)?;
        match self.holds(feature)? == wanted {
            true => self.datum().map(Token::Datum),
            false => self.datum_for(Purpose::Skipping).and(Ok(Token::Nothing)),
        }
    }

    fn datum_for(&mut self, purpose: Purpose) -> Outcome {
        let outside = core::mem::replace(&mut self.purpose, purpose);
        let outcome = self.datum();
        self.purpose = outside;
        outcome
    }

    fn holds(&mut self, feature: Value) -> Outcome<bool> {
        self.lisp.poll()?;
        if feature.is_symbol() {
            let features = Items::of(value_of(self.lisp, "*FEATURES*"));
            return Ok(features.into_iter().flatten().any(|other| other == feature));
        }
        let parts = Items::of(feature).and_then(|mut parts| Some((parts.next()?, parts)));
        if let Some((operator, operands)) = parts.filter(|(operator, _)| operator.is_symbol()) {
            match symbol_name(self.lisp, operator)? {
                "AND" => return Ok(!self.any_is(false, operands)?),
                "OR" => return self.any_is(true, operands),
                "NOT" if operands.len() == 1 => return self.any_is(false, operands),
                _ => {}
            }
        }
        self.complain("a #+ or a #- needs a name, or a list that starts with and, or or not");
        Ok(false)
    }

    /// Stops at the first, since later ones may use another Lisp's own operators.
    fn any_is(&mut self, truth: bool, features: Items) -> Outcome<bool> {
        for feature in features {
            if self.holds(feature)? == truth {
                return Ok(true);
            }
        }
        Ok(false)
    }
}
