//! A term to tokens, with a stack of what is left to write in place of recursion.

use super::float::{format_float, format_problog_float};
use super::options::WriteOptions;
use super::output::Output;
use crate::characters::{is_alphanumeric, starts_name, starts_variable};
use crate::operators::{COMMA_PRIORITY, MAX_PRIORITY, Operator};
use crate::term::{CONS, CURLY, NIL};
use crate::{Kind, Operators, TermRef};

/// Where a subterm stands, which decides whether it needs parentheses.
#[derive(Clone, Copy)]
enum Place {
    Root,
    /// An argument, a list item or the inside of braces, with the highest priority allowed there.
    Enclosed(u16),
    LeftOf(Operator),
    RightOf(Operator),
}

impl Place {
    fn admits(self, inner: Operator, ends_in_operand: bool) -> bool {
        match self {
            Place::Root => true,
            Place::Enclosed(priority) => inner.priority <= priority,
            // At equal priorities, a last operand would take the outer operator for itself.
            Place::LeftOf(outer) => {
                inner.priority <= outer.left()
                    && !(ends_in_operand && inner.right() >= outer.priority)
            }
            Place::RightOf(outer) => inner.priority <= outer.right(),
        }
    }
}

enum Task<'a> {
    Term(TermRef<'a>, Place),
    /// What follows an item of a list.
    Tail(TermRef<'a>),
    Infix(&'a str),
    Postfix(&'a str),
    Punctuation(&'static str),
}

pub(super) struct Writer<'a> {
    output: Output<'a>,
    operators: &'a Operators,
    options: WriteOptions,
    /// The last one is done first.
    tasks: Vec<Task<'a>>,
}

impl<'a> Writer<'a> {
    pub(super) fn new(
        out: &'a mut String,
        operators: &'a Operators,
        options: WriteOptions,
    ) -> Self {
        Writer { output: Output::new(out, !options.problog), operators, options, tasks: Vec::new() }
    }

    pub(super) fn write(mut self, root: TermRef<'a>) {
        self.term(root, Place::Root);
        while let Some(task) = self.tasks.pop() {
            match task {
                Task::Term(term, place) => self.term(term, place),
                Task::Tail(tail) => self.tail(tail),
                Task::Infix(name) => self.infix(name),
                Task::Postfix(name) => self.output.atom(name, self.options.quoted),
                Task::Punctuation(text) => self.output.punctuation(text),
            }
        }
    }

    fn term(&mut self, term: TermRef<'a>, place: Place) {
        let WriteOptions { quoted, problog, .. } = self.options;
        match term.kind() {
            Kind::Variable(index) => match term.variable_name() {
                Some(name) => self.output.token(name),
                None if problog => self.output.token(&format!("X{}", index.saturating_add(1))),
                None => self.output.token(&format!("_G{index}")),
            },
            Kind::Atom(name) => {
                let is_operand = matches!(place, Place::LeftOf(_) | Place::RightOf(_));
                if is_operand && !self.operators.get(name).is_empty() {
                    self.enclose("(", ")");
                }
                self.output.atom(name, quoted);
            }
            Kind::Integer(value) => self.output.token(&value.to_string()),
            Kind::BigInteger(value) => self.output.token(&value.to_string()),
            Kind::Float(value) if problog => self.output.token(&format_problog_float(value)),
            Kind::Float(value) => self.output.token(&format_float(value)),
            Kind::String(text) if quoted => self.output.quoted(text, '"'),
            Kind::String(text) => self.output.token(text),
            Kind::Compound(name, _) => self.compound(term, name, place),
        }
    }

    fn compound(&mut self, term: TermRef<'a>, name: &'a str, place: Place) {
        match (name, [0, 1, 2].map(|index| term.argument(index))) {
            (CONS, [Some(head), Some(tail), None]) => {
                self.enclose("[", "]");
                self.item(head, tail);
            }
            ("$VAR", [Some(number), None, _])
                if self.options.number_variables
                    && let Some(name) = numbered_variable(number) =>
            {
                self.output.token(&name);
            }
            _ if self.options.ignore_operators => self.functional(term, name),
            (CURLY, [Some(inside), None, _]) => {
                self.enclose("{", "}");
                self.tasks.push(Task::Term(inside, Place::Enclosed(MAX_PRIORITY)));
            }
            (_, [Some(left), Some(right), None])
                if let Some(operator) = self.infix_operator(name, place) =>
            {
                self.binary(name, operator, [left, right], place);
            }
            (_, [Some(operand), None, _])
                if let Some(operator) = self.prefix_operator(name, operand, place) =>
            {
                self.parenthesise_unless(place.admits(operator, true));
                self.output.prefix_operator(name, self.options.quoted);
                self.tasks.push(Task::Term(operand, Place::RightOf(operator)));
            }
            (_, [Some(operand), None, _])
                if let Some(operator) = self.operators.get(name).postfix =>
            {
                self.parenthesise_unless(place.admits(operator, false));
                self.tasks
                    .extend([Task::Postfix(name), Task::Term(operand, Place::LeftOf(operator))]);
            }
            _ => self.functional(term, name),
        }
    }

    fn infix_operator(&self, name: &str, place: Place) -> Option<Operator> {
        // A bar would read back as `;`. ProbLog 2 writes a clause inside a term as `:-(a,b)`.
        let is_functional =
            name == "|" || (self.options.problog && name == ":-" && !matches!(place, Place::Root));
        self.operators.get(name).infix.filter(|_| !is_functional)
    }

    fn prefix_operator(&self, name: &str, operand: TermRef<'_>, place: Place) -> Option<Operator> {
        // ProbLog 2 writes `-(1)`, and `\+p` only as a whole answer.
        let is_functional = self.options.problog
            && match name {
                "\\+" | "not" => !matches!(place, Place::Root),
                _ => matches!(
                    operand.kind(),
                    Kind::Integer(_) | Kind::BigInteger(_) | Kind::Float(_)
                ),
            };
        self.operators.get(name).prefix.filter(|_| !is_functional)
    }

    fn binary(
        &mut self,
        name: &'a str,
        operator: Operator,
        [left, right]: [TermRef<'a>; 2],
        place: Place,
    ) {
        // ProbLog 2 puts every conjunction in parentheses of its own.
        let is_conjunction = self.options.problog && name == ",";
        let continues = matches!(place, Place::RightOf(outer) if outer == operator);
        self.parenthesise_unless(if is_conjunction {
            continues
        } else {
            place.admits(operator, true)
        });
        self.tasks.extend([
            Task::Term(right, Place::RightOf(operator)),
            Task::Infix(name),
            Task::Term(left, Place::LeftOf(operator)),
        ]);
    }

    fn infix(&mut self, name: &str) {
        match name {
            "," => self.output.punctuation(self.item_separator()),
            ";" if self.options.problog => self.output.punctuation("; "),
            _ if self.options.problog && (name == ":-" || name.starts_with(starts_name)) => {
                self.output.punctuation(" ");
                self.output.atom(name, self.options.quoted);
                self.output.punctuation(" ");
            }
            _ => self.output.infix_operator(name, self.options.quoted),
        }
    }

    fn functional(&mut self, term: TermRef<'a>, name: &str) {
        self.output.atom(name, self.options.quoted);
        self.output.punctuation("(");
        let separator = if self.options.spaced_arguments { ", " } else { "," };
        let mut after = ")";
        for argument in term.arguments().rev() {
            self.tasks
                .extend([Task::Punctuation(after), Task::Term(argument, self.argument_place())]);
            after = separator;
        }
    }

    fn item(&mut self, head: TermRef<'a>, tail: TermRef<'a>) {
        self.tasks.extend([Task::Tail(tail), Task::Term(head, self.argument_place())]);
    }

    fn tail(&mut self, list: TermRef<'a>) {
        match (list.kind(), list.argument(0), list.argument(1)) {
            (Kind::Atom(NIL), ..) => {}
            (Kind::Compound(CONS, 2), Some(head), Some(tail)) => {
                self.output.punctuation(self.item_separator());
                self.item(head, tail);
            }
            _ => {
                self.output.punctuation(if self.options.problog { " | " } else { "|" });
                self.tasks.push(Task::Term(list, self.argument_place()));
            }
        }
    }

    fn argument_place(&self) -> Place {
        Place::Enclosed(if self.options.problog { MAX_PRIORITY } else { COMMA_PRIORITY - 1 })
    }

    fn item_separator(&self) -> &'static str {
        if self.options.spaced_arguments || self.options.problog { ", " } else { "," }
    }

    fn parenthesise_unless(&mut self, fits: bool) {
        if !fits {
            self.enclose("(", ")");
        }
    }

    /// Opens a bracket now, and closes it after the tasks that are pushed next.
    fn enclose(&mut self, opener: &str, closer: &'static str) {
        self.output.token(opener);
        self.tasks.push(Task::Punctuation(closer));
    }
}

/// The variable that `'$VAR'(argument)` stands for.
fn numbered_variable(argument: TermRef<'_>) -> Option<String> {
    match argument.kind() {
        Kind::Integer(number @ 0..) => {
            let letter = char::from(b'A' + (number % 26) as u8);
            Some(if number < 26 { letter.to_string() } else { format!("{letter}{}", number / 26) })
        }
        Kind::Atom(name)
            if name.starts_with(starts_variable) && name.chars().all(is_alphanumeric) =>
        {
            Some(name.to_owned())
        }
        _ => None,
    }
}
