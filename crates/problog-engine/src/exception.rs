//! What ends a goal early: a Prolog exception, which `catch/3` can take, or an error that it cannot.

use problog_syntax::MAX_INTEGER_BITS;

use crate::compile::MAX_ARITY;
use crate::error::{Error, ErrorKind};
use crate::term::{Cell, Functor, Heap, View, names};

/// By default, whether a goal succeeded.
pub(crate) type Outcome<T = bool> = Result<T, Box<Exception>>;

#[derive(Debug)]
pub(crate) enum Exception {
    /// The ISO error `error(name(words.., culprit), Context)`, not yet built.
    Standard {
        name: &'static str,
        words: Vec<String>,
        culprit: Option<Cell>,
    },
    /// The argument of `throw/1`.
    Thrown(Cell),
    Fatal(Error),
    /// A fatal error too: one value passes a limit, whatever ran before it.
    TooLarge(Error),
}

impl From<Error> for Box<Exception> {
    fn from(error: Error) -> Self {
        Box::new(Exception::Fatal(error))
    }
}

impl Exception {
    #[cold]
    fn standard(name: &'static str, words: &[&str], culprit: Option<Cell>) -> Box<Self> {
        let words = words.iter().map(|&word| word.to_owned()).collect();
        Box::new(Self::Standard { name, words, culprit })
    }

    pub(crate) fn instantiation() -> Box<Self> {
        Self::standard("instantiation_error", &[], None)
    }

    /// A type error, or an instantiation error if the dereferenced `culprit` is a variable.
    pub(crate) fn expected(kind: &str, culprit: Cell) -> Box<Self> {
        if culprit.is_variable() { Self::instantiation() } else { Self::wrong_type(kind, culprit) }
    }

    pub(crate) fn wrong_type(kind: &str, culprit: Cell) -> Box<Self> {
        Self::standard("type_error", &[kind], Some(culprit))
    }

    pub(crate) fn domain(domain: &str, culprit: Cell) -> Box<Self> {
        Self::standard("domain_error", &[domain], Some(culprit))
    }

    pub(crate) fn existence(kind: &str, culprit: Cell) -> Box<Self> {
        Self::standard("existence_error", &[kind], Some(culprit))
    }

    pub(crate) fn permission(action: &str, kind: &str, culprit: Cell) -> Box<Self> {
        Self::standard("permission_error", &[action, kind], Some(culprit))
    }

    pub(crate) fn representation(limit: &str) -> Box<Self> {
        Self::standard("representation_error", &[limit], None)
    }

    pub(crate) fn evaluation(fault: &str) -> Box<Self> {
        Self::standard("evaluation_error", &[fault], None)
    }

    pub(crate) fn resource(what: &str) -> Box<Self> {
        Self::standard("resource_error", &[what], None)
    }

    pub(crate) fn syntax(message: &str) -> Box<Self> {
        Self::standard("syntax_error", &[message], None)
    }

    pub(crate) fn format(message: &str) -> Box<Self> {
        Self::standard("format", &[message], None)
    }

    /// The frozen term that `catch/3` sees. `culprit_predicate` is the builtin that raised it.
    pub(crate) fn into_ball(
        self,
        heap: &mut Heap,
        culprit_predicate: Option<Functor>,
    ) -> Result<Cell, Error> {
        let ball = match self {
            Self::Fatal(error) | Self::TooLarge(error) => return Err(error),
            Self::Thrown(ball) => ball,
            Self::Standard { name, words, culprit } => {
                let mut arguments: Vec<Cell> = words.iter().map(|word| heap.atom(word)).collect();
                arguments.extend(culprit);
                let formal = heap.named(name, &arguments);
                let mut context = heap.variable();
                if let Some(functor) = culprit_predicate {
                    let indicator = heap.indicator(functor);
                    context = heap.named("context", &[indicator, context]);
                }
                heap.compound(names::ERROR, &[formal, context])
            }
        };
        // A cyclic ball cannot be frozen; the error that says so has no culprit, and can.
        heap.freeze(ball).or_else(|exception| exception.into_ball(heap, culprit_predicate))
    }

    /// The error to report where no goal is running to catch the exception.
    pub(crate) fn into_error(self, heap: &mut Heap) -> Error {
        self.into_ball(heap, None).map_or_else(|error| error, |ball| uncaught(heap, ball))
    }
}

/// The error to report for a frozen ball that nothing caught.
pub(crate) fn uncaught(heap: &Heap, ball: Cell) -> Error {
    let described = heap.unpack(ball, names::ERROR).and_then(|[formal, context]| {
        let (kind, message) = describe(heap, formal)?;
        let predicate = heap.pool.find_atom("context").and_then(|name| heap.unpack(context, name));
        Some(match predicate {
            Some([predicate, _]) if predicate.is_constant() => {
                Error::new(kind, format!("{}: {message}", quote_indicator(heap, predicate)))
            }
            _ => Error::new(kind, message),
        })
    });
    described.unwrap_or_else(|| {
        Error::new(ErrorKind::UncaughtException, format!("nothing caught {}", heap.quote(ball)))
    })
}

fn quote_indicator(heap: &Heap, indicator: Cell) -> String {
    match heap.unpack(indicator, names::SLASH) {
        Some([name, arity]) => format!("{}/{}", heap.quote(name), heap.quote(arity)),
        None => heap.quote(indicator),
    }
}

fn describe(heap: &Heap, formal: Cell) -> Option<(ErrorKind, String)> {
    let name = heap.text(heap.functor(formal)?.name);
    let words = |cell: Cell| match heap.view(cell) {
        View::Atom(text) | View::String(text) => heap.text(text).replace('_', " "),
        _ => heap.quote(cell),
    };
    Some(match (name, heap.arguments(formal)) {
        ("instantiation_error", []) => {
            (ErrorKind::CallMode, "an argument is unbound where a value is needed".to_owned())
        }
        ("type_error", &[kind, culprit]) if words(kind) == "evaluable" => {
            let function = quote_indicator(heap, culprit);
            (ErrorKind::Arithmetic, format!("{function} is not an arithmetic function"))
        }
        ("type_error" | "domain_error", &[kind, culprit]) => (
            ErrorKind::CallMode,
            format!("expected {}, found {}", words(kind), heap.quote(culprit)),
        ),
        ("existence_error", &[kind, culprit]) if words(kind) == "procedure" => {
            let predicate = quote_indicator(heap, culprit);
            (ErrorKind::UnknownClause, format!("no clauses found for {predicate}"))
        }
        ("existence_error", &[kind, culprit]) => {
            (ErrorKind::CallMode, format!("there is no {} {}", words(kind), heap.quote(culprit)))
        }
        ("permission_error", &[action, kind, culprit]) => {
            let culprit = quote_indicator(heap, culprit);
            (ErrorKind::Access, format!("cannot {} {} {culprit}", words(action), words(kind)))
        }
        ("representation_error", &[limit]) if words(limit) == "acyclic term" => {
            (ErrorKind::OccursCheck, "a term contains itself, as after X = f(X)".to_owned())
        }
        ("representation_error", &[limit]) if words(limit) == "max procedure arity" => {
            (ErrorKind::CallMode, format!("a predicate has more than {MAX_ARITY} arguments"))
        }
        ("representation_error", &[limit]) => {
            (ErrorKind::CallMode, format!("a value is outside the limit \"{}\"", words(limit)))
        }
        ("evaluation_error", &[fault]) => {
            let message = match words(fault).as_str() {
                "zero divisor" => "division by zero".to_owned(),
                "undefined" => "the result is undefined".to_owned(),
                other => other.to_owned(),
            };
            (ErrorKind::Arithmetic, message)
        }
        ("resource_error", &[what]) if words(what) == "integer" => (
            ErrorKind::OutOfMemory,
            format!("the result is too large: an integer has at most {MAX_INTEGER_BITS} bits"),
        ),
        ("resource_error", &[what]) => {
            (ErrorKind::OutOfMemory, format!("too large: {}", words(what)))
        }
        ("syntax_error", &[message]) => (ErrorKind::Parse, words(message)),
        ("format", &[message]) => (ErrorKind::CallMode, words(message)),
        _ => return None,
    })
}
