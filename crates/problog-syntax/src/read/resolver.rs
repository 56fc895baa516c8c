//! The items of a clause to a term: decides, from the live table, what role each name plays.

use std::borrow::Cow;

use super::error::{Problem, SyntaxError};
use super::number;
use super::stacks::{Group, Stacks};
use super::token::{Bracket, Notation, Token, TokenKind};
use crate::characters::{is_symbol, starts_name};
use crate::operators::{Definitions, Operator};
use crate::term::{CONS, CURLY, NIL};
use crate::{OperatorKind, Operators, Span};

/// What has to come next.
#[derive(Clone, Copy)]
enum Expect {
    Operand,
    Operator,
    Nothing,
}

type Step = Result<Expect, SyntaxError>;

/// Builds the term of `items`, which end in a stop and whose brackets match, in `stacks.builder`.
pub(super) fn resolve<'text>(
    text: &'text str,
    items: &[Token],
    operators: &Operators,
    stacks: &mut Stacks<'text>,
) -> Result<(), SyntaxError> {
    stacks.clear();
    let mut resolver = Resolver { text, items, next: 0, operators, stacks };
    let mut expect = Expect::Operand;
    loop {
        let item = resolver.take();
        expect = match expect {
            Expect::Operand => resolver.operand(item)?,
            Expect::Operator => resolver.operator(item)?,
            Expect::Nothing => return Ok(()),
        };
    }
}

struct Resolver<'text, 'a> {
    text: &'text str,
    items: &'a [Token],
    next: usize,
    operators: &'a Operators,
    stacks: &'a mut Stacks<'text>,
}

impl<'text> Resolver<'text, '_> {
    fn operand(&mut self, item: Token) -> Step {
        match item.kind {
            TokenKind::Name => return self.name(item),
            TokenKind::Functor => return self.open(Group::Arguments(item.value(self.text)), item),
            TokenKind::Open(Bracket::Round) => return self.open(Group::Parentheses, item),
            TokenKind::Open(Bracket::Square) => return self.open_or_atom(Group::List, NIL, item),
            TokenKind::Open(Bracket::Curly) => return self.open_or_atom(Group::Curly, CURLY, item),
            TokenKind::Variable => self.stacks.variable(item.source(self.text), item.span),
            TokenKind::Number(notation) => self.number(item, notation, None)?,
            TokenKind::String => {
                self.stacks.builder.string(&item.value(self.text));
                self.stacks.operand(item.span);
            }
            TokenKind::Codes => self.codes(item),
            _ => return Err(Problem::TermExpected(item.describe(self.text)).at(item.span)),
        }
        Ok(Expect::Operator)
    }

    /// A name where an operand starts: a sign, a prefix operator, an aggregate or an atom.
    fn name(&mut self, item: Token) -> Step {
        let name = item.value(self.text);
        let next = self.peek(0);
        if let Some(notation) = self.negative_number(item, next) {
            self.next += 1;
            self.number(next, notation, Some(item.span))?;
        } else if next.can_start_term()
            && let Some(operator) = self.operators.get(&name).prefix
            && !self.is_left_operand(item, operator)
        {
            return self.prefix(name, operator, item);
        } else {
            self.stacks.atom(&name, item.span);
            if next.kind == TokenKind::Name {
                self.aggregate(item);
            }
        }
        Ok(Expect::Operator)
    }

    /// As in SWI-Prolog, a minus is a sign only if it touches the number: `- 1` is `-(1)`.
    fn negative_number(&self, minus: Token, number: Token) -> Option<Notation> {
        let TokenKind::Number(notation) = number.kind else { return None };
        (minus.kind == TokenKind::Name
            && minus.span.end == number.span.start
            && minus.source(self.text) == "-")
            .then_some(notation)
    }

    /// Whether a prefix operator is a mere atom here, as in `not/1`.
    fn is_left_operand(&self, item: Token, operator: Operator) -> bool {
        let next = self.peek(0);
        let Definitions { prefix, infix, postfix } = self.definitions(next);
        if infix.is_none() && postfix.is_none() {
            return false;
        }
        // `table-leg` is a pair to anyone who has not heard of the directive.
        let is_keyword =
            operator.kind == OperatorKind::Fx && item.source(self.text).starts_with(starts_name);
        if is_keyword && item.span.end == next.span.start {
            return true;
        }
        let after = self.peek(1);
        let is_sign = self.negative_number(next, after).is_some();
        next.kind == TokenKind::Name
            && prefix.is_none()
            && !is_sign
            && (postfix.is_some() || after.can_start_term())
    }

    fn prefix(&mut self, name: Cow<'text, str>, mut operator: Operator, item: Token) -> Step {
        let allowed = self.stacks.allowed_priority();
        if operator.priority > allowed && operator.kind != OperatorKind::Fy {
            return Err(Problem::PriorityClash(name.into_owned()).at(item.span));
        }
        // ISO refuses `2 ** -X` and `G = \+a`, although each has only one reading.
        operator.priority = operator.priority.min(allowed);
        self.stacks.prefix(name, operator, item.span.start);
        Ok(Expect::Operand)
    }

    /// Finishes `avg<X>`, if that is the argument that the atom `function` has just begun.
    fn aggregate(&mut self, function: Token) {
        let [less, variable, greater, after] = [0, 1, 2, 3].map(|ahead| self.peek(ahead));
        if less.source(self.text) == "<"
            && variable.kind == TokenKind::Variable
            && (greater.kind, greater.source(self.text)) == (TokenKind::Name, ">")
            && matches!(after.kind, TokenKind::Comma | TokenKind::Close(_))
            && self.stacks.starts_argument()
        {
            self.next += 3;
            self.stacks.variable(variable.source(self.text), variable.span);
            self.stacks.builder.compound("$aggregate", 2);
            self.stacks.operand(function.span.to(greater.span));
        }
    }

    fn number(
        &mut self,
        item: Token,
        notation: Notation,
        minus: Option<Span>,
    ) -> Result<(), SyntaxError> {
        let span = minus.unwrap_or(item.span).to(item.span);
        number::push(&mut self.stacks.builder, item.source(self.text), notation, minus.is_some())
            .map_err(|problem| problem.at(span))?;
        self.stacks.operand(span);
        Ok(())
    }

    fn codes(&mut self, item: Token) {
        let text = item.value(self.text);
        for character in text.chars() {
            self.stacks.builder.integer(u32::from(character).into());
            self.stacks.operand(item.span);
        }
        self.stacks.atom(NIL, item.span);
        for _ in text.chars() {
            self.stacks.builder.compound(CONS, 2);
            self.stacks.operand(item.span);
        }
    }

    fn open(&mut self, group: Group<'text>, item: Token) -> Step {
        self.stacks.open(group, item.span.start);
        Ok(Expect::Operand)
    }

    /// `[` or `{`. With nothing inside it is the atom `name`, which may have arguments.
    fn open_or_atom(&mut self, group: Group<'text>, name: &'static str, item: Token) -> Step {
        if !matches!(self.peek(0).kind, TokenKind::Close(_)) {
            return self.open(group, item);
        }
        let span = item.span.to(self.take().span);
        let next = self.peek(0);
        if next.kind == TokenKind::Open(Bracket::Round) && next.span.start == span.end {
            self.next += 1;
            return self.open(Group::Arguments(name.into()), item);
        }
        self.stacks.atom(name, span);
        Ok(Expect::Operator)
    }

    /// What follows an operand. Separators come first, so an argument may have any priority.
    fn operator(&mut self, item: Token) -> Step {
        match (item.kind, self.stacks.group()) {
            (TokenKind::Comma, Some(Group::Arguments(_) | Group::List)) => {
                self.stacks.finish_element()
            }
            (TokenKind::Bar, Some(Group::List)) => self.stacks.start_tail(),
            (TokenKind::Comma | TokenKind::Bar, Some(Group::Tail)) => {
                return Err(Problem::AfterTail.at(item.span));
            }
            (TokenKind::Close(_), _) => {
                self.stacks.close(item.span);
                return Ok(Expect::Operator);
            }
            (TokenKind::FullStop | TokenKind::EndOfText, _) => {
                self.stacks.finish_operators();
                return Ok(Expect::Nothing);
            }
            (TokenKind::Open(Bracket::Round), _) => {
                return Err(Problem::DetachedArguments.at(item.span));
            }
            _ => return self.infix_or_postfix(item),
        }
        Ok(Expect::Operand)
    }

    fn infix_or_postfix(&mut self, item: Token) -> Step {
        let definitions = self.definitions(item);
        if let Some(operator) = definitions.infix {
            self.infix(item, operator)?;
            if item.kind == TokenKind::Functor {
                // In `a-(b,c)` the bracket starts the right operand.
                self.stacks.open(Group::Parentheses, item.span.end);
            }
            Ok(Expect::Operand)
        } else if let (Some(operator), TokenKind::Name) = (definitions.postfix, item.kind) {
            self.finish_left_operand(item, operator)?;
            self.stacks.postfix(&item.value(self.text), operator, item.span);
            Ok(Expect::Operator)
        } else if let Some((infix, operator, prefix)) = self.split(item) {
            self.infix(infix, operator)?;
            self.operand(prefix)
        } else {
            Err(Problem::OperatorExpected(item.describe(self.text)).at(item.span))
        }
    }

    fn infix(&mut self, item: Token, operator: Operator) -> Result<(), SyntaxError> {
        self.finish_left_operand(item, operator)?;
        let name = if item.kind == TokenKind::Bar { ";".into() } else { item.value(self.text) };
        self.stacks.infix(name, operator);
        Ok(())
    }

    fn finish_left_operand(&mut self, item: Token, operator: Operator) -> Result<(), SyntaxError> {
        if self.stacks.finish_left_operand(operator) {
            return Ok(());
        }
        Err(Problem::PriorityClash(item.value(self.text).into_owned()).at(item.span))
    }

    /// Cuts a run of symbols into an infix and a prefix operator.
    ///
    /// ProbLog 2 needs no space in `a:-\+b` or `X=-1`, where ISO sees one unknown name.
    fn split(&self, item: Token) -> Option<(Token, Operator, Token)> {
        const LONGEST_RUN: usize = 8;
        let Span { start, end } = item.span;
        if end - start > LONGEST_RUN || !item.source(self.text).chars().all(is_symbol) {
            return None;
        }
        (start + 1..end).rev().find_map(|cut| {
            let infix = Token { kind: TokenKind::Name, span: Span { start, end: cut } };
            let prefix = Token { kind: item.kind, span: Span { start: cut, end } };
            self.definitions(prefix).prefix?;
            Some((infix, self.definitions(infix).infix?, prefix))
        })
    }

    fn definitions(&self, item: Token) -> Definitions {
        match item.kind {
            TokenKind::Comma | TokenKind::Bar => self.operators.get(item.source(self.text)),
            TokenKind::Name | TokenKind::Functor => match &*item.value(self.text) {
                // Quoted, these two are plain atoms.
                "," | "|" => Definitions::default(),
                name => self.operators.get(name),
            },
            _ => Definitions::default(),
        }
    }

    /// An item still to come. Past the end it is the stop again.
    fn peek(&self, ahead: usize) -> Token {
        self.items[(self.next + ahead).min(self.items.len() - 1)]
    }

    fn take(&mut self) -> Token {
        let item = self.peek(0);
        self.next += 1;
        item
    }
}
