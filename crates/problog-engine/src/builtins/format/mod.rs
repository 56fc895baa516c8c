//! `format/1,2,3`. A call that raises an error writes nothing.

mod columns;
mod numbers;

use std::str::Chars;

use columns::Columns;

use super::arguments::{natural, take};
use super::streams::{Stream, sink};
use super::term_text::{Style, written};
use super::text::{any_text, character, repeat, reserve_text};
use super::{Builtin, Context};
use crate::arithmetic::{Number, evaluate};
use crate::exception::{Exception, Outcome};
use crate::term::Cell;

pub(super) const BUILTINS: &[Builtin] = &[
    Builtin::new("format", 1, |context, terms| print(context, &[terms[0], Cell::NIL])),
    Builtin::new("format", 2, print),
    Builtin::new("format", 3, print_to),
];

const DEFAULT_PRECISION: usize = 6;
const DEFAULT_COLUMN_WIDTH: usize = 8;

fn print(context: &mut Context, arguments: &[Cell]) -> Outcome {
    let (stream, arguments) = Stream::split(&context.heap, arguments, 2)?;
    let column = stream.column(context);
    let text = format(context, take(arguments), column)?;
    stream.write(context, &text)
}

fn print_to(context: &mut Context, arguments: &[Cell]) -> Outcome {
    if !arguments[0].is_compound() {
        return print(context, arguments);
    }
    let (form, target) = sink(&context.heap, arguments[0])?;
    let text = format(context, take(&arguments[1..]), 0)?;
    form.unify(&mut context.heap, &text, target)
}

fn format(context: &mut Context, [template, values]: [Cell; 2], column: usize) -> Outcome<String> {
    let heap = &context.heap;
    let template = if template == Cell::NIL { "".into() } else { any_text(heap, template)? };
    let template = template.into_owned();
    let is_list = heap.skip_list(values)?.1 == Cell::NIL;
    let values = if is_list { heap.list_items(values)? } else { vec![values] }.into_iter();
    let output = Columns::starting_at(column);
    Formatter { context, template: template.chars(), values, output }.run()
}

struct Formatter<'a> {
    context: &'a mut Context,
    template: Chars<'a>,
    values: std::vec::IntoIter<Cell>,
    output: Columns,
}

impl Formatter<'_> {
    fn run(mut self) -> Outcome<String> {
        while let Some((literal, rest)) = self.template.as_str().split_once('~') {
            self.output.push(&self.context.heap, literal)?;
            self.template = rest.chars();
            let count = self.count()?;
            let directive = self.next_character()?;
            self.perform(directive, count)?;
        }
        self.output.push(&self.context.heap, self.template.as_str())?;
        if self.values.next().is_some() {
            return Err(Exception::format("too many arguments"));
        }
        Ok(self.output.finish())
    }

    fn next_character(&mut self) -> Outcome<char> {
        self.template.next().ok_or_else(|| Exception::format("the last directive is cut short"))
    }

    fn next_value(&mut self) -> Outcome<Cell> {
        self.values.next().ok_or_else(|| Exception::format("not enough arguments"))
    }

    fn next_number(&mut self) -> Outcome<Number> {
        let expression = self.next_value()?;
        evaluate(&mut self.context.heap, expression)
    }

    /// The number between `~` and the directive: digits, `*` for the next value, or a code.
    fn count(&mut self) -> Outcome<Option<usize>> {
        let rest = self.template.as_str();
        if let Some(after) = rest.strip_prefix('*') {
            self.template = after.chars();
            let value = self.next_value()?;
            return natural(&self.context.heap, value).map(Some);
        }
        if let Some(after) = rest.strip_prefix('`') {
            self.template = after.chars();
            return Ok(Some(self.next_character()? as usize));
        }
        let after = rest.trim_start_matches(|next: char| next.is_ascii_digit());
        self.template = after.chars();
        let digits = &rest[..rest.len() - after.len()];
        Ok((!digits.is_empty()).then(|| digits.parse().unwrap_or(usize::MAX)))
    }

    fn perform(&mut self, directive: char, count: Option<usize>) -> Outcome<()> {
        let heap = &self.context.heap;
        match directive {
            't' => {
                let fill = count.map_or(Some(' '), |code| char::from_u32(code.try_into().ok()?));
                let fill = fill.ok_or_else(|| Exception::representation("character_code"))?;
                self.output.allow_fill(fill);
                Ok(())
            }
            '|' => self.output.stop_at(heap, count.unwrap_or(self.output.column())),
            '+' => {
                let width = count.unwrap_or(DEFAULT_COLUMN_WIDTH);
                self.output.stop_at(heap, self.output.last_stop().saturating_add(width))
            }
            _ => {
                let text = self.text_of(directive, count)?;
                self.output.push(&self.context.heap, &text)
            }
        }
    }

    fn text_of(&mut self, directive: char, count: Option<usize>) -> Outcome<String> {
        Ok(match directive {
            'w' | 'a' => self.term(Style::Plain)?,
            'q' | 'p' => self.term(Style::Quoted)?,
            'k' => self.term(Style::Canonical)?,
            'd' | 'D' | 'f' | 'e' | 'g' => self.number(directive, count)?,
            'r' => self.in_radix(count)?,
            'R' => self.in_radix(count)?.to_uppercase(),
            's' => match self.next_value()? {
                Cell::NIL => String::new(),
                text => any_text(&self.context.heap, text)?.into_owned(),
            },
            'c' => {
                let code = self.next_value()?;
                let heap = &self.context.heap;
                repeat(heap, character(heap, code)?, count.unwrap_or(1))?
            }
            'n' => repeat(&self.context.heap, '\n', count.unwrap_or(1))?,
            'N' => "\n".repeat(usize::from(self.output.column() > 0)),
            'i' => self.next_value().map(|_| String::new())?,
            '~' => "~".to_owned(),
            _ => return Err(Exception::format(&format!("unknown directive ~{directive}"))),
        })
    }

    fn term(&mut self, style: Style) -> Outcome<String> {
        let term = self.next_value()?;
        written(self.context, term, style)
    }

    fn number(&mut self, directive: char, count: Option<usize>) -> Outcome<String> {
        reserve_text(&self.context.heap, count.unwrap_or(0))?;
        let number = self.next_number()?;
        let precision = count.unwrap_or(DEFAULT_PRECISION);
        Ok(match directive {
            'f' => numbers::fixed(&number, precision),
            'e' => numbers::exponential(number.float_operand()?, precision),
            'g' => numbers::general(number.float_operand()?, precision),
            _ => numbers::decimal(&number.integer_operand()?, count.unwrap_or(0), directive == 'D'),
        })
    }

    fn in_radix(&mut self, radix: Option<usize>) -> Outcome<String> {
        let Some(radix @ 2..=36) = radix else {
            return Err(Exception::format("~r needs a radix from 2 to 36"));
        };
        Ok(self.next_number()?.integer_operand()?.to_str_radix(radix as u32))
    }
}
