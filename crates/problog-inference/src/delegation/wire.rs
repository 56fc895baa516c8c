//! Numbers and terms as bytes, exactly, and the same on every platform.

use problog_bdd::Scaled;
use problog_syntax::{Kind, Term, TermBuilder};

/// A weight under the range of a float goes as a product with this power of two.
const TINY: f64 = f64::MIN_POSITIVE;

const UNNAMED: u8 = 0;
const NAMED: u8 = 1;
const ATOM: u8 = 2;
const INTEGER: u8 = 3;
const BIG_INTEGER: u8 = 4;
const FLOAT: u8 = 5;
const STRING: u8 = 6;
const COMPOUND: u8 = 7;

pub(crate) struct Writer(pub Vec<u8>);

impl Writer {
    pub(crate) fn word(&mut self, word: u64) {
        self.0.extend(word.to_le_bytes());
    }

    pub(crate) fn count(&mut self, count: usize) {
        self.word(count as u64);
    }

    pub(crate) fn float(&mut self, value: f64) {
        self.word(value.to_bits());
    }

    pub(super) fn text(&mut self, text: &str) {
        self.count(text.len());
        self.0.extend(text.as_bytes());
    }

    pub(crate) fn weight(&mut self, mut weight: Scaled) {
        while !weight.is_zero() && weight <= TINY.into() {
            self.float(TINY);
            weight = weight / TINY.into();
        }
        self.float(weight.to_f64());
    }

    fn tag(&mut self, tag: u8) -> &mut Self {
        self.0.push(tag);
        self
    }

    pub(crate) fn term(&mut self, term: &Term) {
        self.count(term.post_order().len());
        for node in term.post_order() {
            match (node.kind(), node.variable_name()) {
                (Kind::Variable(number), None) => self.tag(UNNAMED).count(number),
                (Kind::Variable(number), Some(name)) => {
                    self.tag(NAMED).count(number);
                    self.text(name);
                }
                (Kind::Atom(name), _) => self.tag(ATOM).text(name),
                (Kind::Integer(value), _) => self.tag(INTEGER).word(value.cast_unsigned()),
                (Kind::BigInteger(value), _) => self.tag(BIG_INTEGER).text(&value.to_string()),
                (Kind::Float(value), _) => self.tag(FLOAT).float(value),
                (Kind::String(text), _) => self.tag(STRING).text(text),
                (Kind::Compound(name, arity), _) => {
                    self.tag(COMPOUND).text(name);
                    self.count(arity);
                }
            }
        }
    }
}

/// What is left to read. Each method gives `None` if that is not what a [`Writer`] wrote.
pub(crate) struct Reader<'a>(pub &'a [u8]);

impl<'a> Reader<'a> {
    pub(crate) fn word(&mut self) -> Option<u64> {
        self.0.split_off(..size_of::<u64>())?.try_into().ok().map(u64::from_le_bytes)
    }

    pub(crate) fn count(&mut self) -> Option<usize> {
        self.word()?.try_into().ok()
    }

    pub(crate) fn float(&mut self) -> Option<f64> {
        self.word().map(f64::from_bits)
    }

    fn text(&mut self) -> Option<&'a str> {
        let length = self.count()?;
        str::from_utf8(self.0.split_off(..length)?).ok()
    }

    pub(crate) fn weight(&mut self) -> Option<Scaled> {
        let mut weight = Scaled::ONE;
        loop {
            let factor = self.float()?;
            weight = weight * factor.into();
            if factor != TINY {
                return Some(weight);
            }
        }
    }

    pub(crate) fn term(&mut self) -> Option<Term> {
        let mut builder = TermBuilder::default();
        for _ in 0..self.count()? {
            match *self.0.split_off_first()? {
                UNNAMED => builder.variable(self.count()?, None),
                NAMED => builder.variable(self.count()?, Some(self.text()?)),
                ATOM => builder.atom(self.text()?),
                INTEGER => builder.integer(self.word()?.cast_signed()),
                BIG_INTEGER => builder.big_integer(self.text()?.parse().ok()?),
                FLOAT => builder.float(self.float()?),
                STRING => builder.string(self.text()?),
                COMPOUND => builder.compound(self.text()?, self.count()?),
                _ => return None,
            }
        }
        Some(builder.finish())
    }
}
