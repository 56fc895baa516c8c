//! The unfinished parts of a term: open brackets, and operators that wait for their right operand.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use crate::operators::{MAX_PRIORITY, Operator};
use crate::term::{CONS, CURLY, NIL};
use crate::{Span, TermBuilder};

/// What a pair of brackets makes of the terms between them.
pub(super) enum Group<'text> {
    Parentheses,
    Curly,
    Arguments(Cow<'text, str>),
    List,
    /// A list after its `|`.
    Tail,
}

struct OpenGroup<'text> {
    group: Group<'text>,
    start: usize,
    /// How many operators were waiting when it opened; those are outside it.
    operators: usize,
    /// How many elements the groups around it had.
    elements: usize,
}

struct WaitingOperator<'text> {
    name: Cow<'text, str>,
    operator: Operator,
    arity: usize,
    start: usize,
}

/// The state of an operator-precedence parser. It is kept between clauses for its buffers.
#[derive(Default)]
pub(super) struct Stacks<'text> {
    /// Operands wait here, since a term is finished in the order in which it is stored.
    pub(super) builder: TermBuilder,
    variables: FxHashMap<&'text str, usize>,
    groups: Vec<OpenGroup<'text>>,
    operators: Vec<WaitingOperator<'text>>,
    /// Where each finished argument or list item of an open group starts.
    elements: Vec<usize>,
    /// The text of the last operand, with any parentheses.
    extent: Span,
    /// The priority of the last operand.
    priority: u16,
}

impl<'text> Stacks<'text> {
    pub(super) fn clear(&mut self) {
        // Clearing a map costs its capacity, which one huge clause must not pass on to all others.
        const USUAL_VARIABLES: usize = 64;
        self.variables.clear();
        self.variables.shrink_to(USUAL_VARIABLES);
        self.builder.clear();
        self.groups.clear();
        self.operators.clear();
        self.elements.clear();
    }

    /// Makes the term on top of the builder the last operand.
    pub(super) fn operand(&mut self, span: Span) {
        self.builder.locate(span);
        self.extent = span;
        self.priority = 0;
    }

    pub(super) fn atom(&mut self, name: &str, span: Span) {
        self.builder.atom(name);
        self.operand(span);
    }

    pub(super) fn variable(&mut self, name: &'text str, span: Span) {
        let fresh = self.builder.current().variable_count();
        let index = if name == "_" { fresh } else { *self.variables.entry(name).or_insert(fresh) };
        self.builder.variable(index, (index == fresh).then_some(name));
        self.operand(span);
    }

    /// The highest priority that the next operand may have.
    pub(super) fn allowed_priority(&self) -> u16 {
        self.waiting().map_or(MAX_PRIORITY, Operator::right)
    }

    /// The innermost open group.
    pub(super) fn group(&self) -> Option<&Group<'text>> {
        self.groups.last().map(|open| &open.group)
    }

    /// Whether the next operand is the first thing in an argument.
    pub(super) fn starts_argument(&self) -> bool {
        matches!(self.group(), Some(Group::Arguments(_))) && self.waiting().is_none()
    }

    pub(super) fn prefix(&mut self, name: Cow<'text, str>, operator: Operator, start: usize) {
        self.operators.push(WaitingOperator { name, operator, arity: 1, start });
    }

    /// Finishes the left operand of `operator`, and tells whether its priority is low enough.
    pub(super) fn finish_left_operand(&mut self, operator: Operator) -> bool {
        self.reduce_below(operator.priority);
        self.priority <= operator.left()
    }

    pub(super) fn infix(&mut self, name: Cow<'text, str>, operator: Operator) {
        self.operators.push(WaitingOperator { name, operator, arity: 2, start: self.extent.start });
    }

    pub(super) fn postfix(&mut self, name: &str, operator: Operator, span: Span) {
        self.builder.compound(name, 1);
        self.operand(self.extent.to(span));
        self.priority = operator.priority;
    }

    pub(super) fn open(&mut self, group: Group<'text>, start: usize) {
        let (operators, elements) = (self.operators.len(), self.elements.len());
        self.groups.push(OpenGroup { group, start, operators, elements });
    }

    /// Finishes an argument or a list item.
    pub(super) fn finish_element(&mut self) {
        self.finish_operators();
        self.elements.push(self.extent.start);
    }

    pub(super) fn start_tail(&mut self) {
        self.finish_element();
        if let Some(open) = self.groups.last_mut() {
            open.group = Group::Tail;
        }
    }

    pub(super) fn close(&mut self, closer: Span) {
        self.finish_operators();
        let Some(open) = self.groups.pop() else { return };
        let span = Span { start: open.start, end: closer.end };
        match open.group {
            Group::Parentheses => {
                (self.extent, self.priority) = (span, 0);
                return;
            }
            Group::Curly => self.builder.compound(CURLY, 1),
            Group::Arguments(name) => {
                self.builder.compound(&name, self.elements.len() - open.elements + 1);
                self.elements.truncate(open.elements);
            }
            Group::List => {
                self.elements.push(self.extent.start);
                self.atom(NIL, closer);
                self.link_cells(open.elements, closer.end);
            }
            Group::Tail => self.link_cells(open.elements, closer.end),
        }
        self.operand(span);
    }

    /// Applies every operator that waits in the innermost group.
    pub(super) fn finish_operators(&mut self) {
        self.reduce_below(MAX_PRIORITY + 1);
    }

    /// Applies the waiting operators whose right operand cannot have this priority.
    fn reduce_below(&mut self, priority: u16) {
        while self.waiting().is_some_and(|operator| operator.right() < priority)
            && let Some(waiting) = self.operators.pop()
        {
            self.builder.compound(&waiting.name, waiting.arity);
            self.operand(Span { start: waiting.start, end: self.extent.end });
            self.priority = waiting.operator.priority;
        }
    }

    fn link_cells(&mut self, first_element: usize, end: usize) {
        for start in self.elements.drain(first_element..).rev() {
            self.builder.compound(CONS, 2);
            self.builder.locate(Span { start, end });
        }
    }

    /// The last operator that waits in the innermost group.
    fn waiting(&self) -> Option<Operator> {
        let outside = self.groups.last().map_or(0, |open| open.operators);
        self.operators[outside..].last().map(|waiting| waiting.operator)
    }
}
