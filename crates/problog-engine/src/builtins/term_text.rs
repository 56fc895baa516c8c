//! Terms to and from their text, under the program's operators.

use problog_syntax::{Kind, Term, WriteOptions, read_term, write_term};
use rustc_hash::FxHashMap;

use super::arguments::{atom_name, tagged, take, unify_list};
use super::text::{Form, any_text};
use super::{Builtin, Context};
use crate::exception::{Exception, Outcome};
use crate::term::{Cell, Heap, names};

pub(super) const BUILTINS: &[Builtin] = &[
    Builtin::new("term_to_atom", 2, |context, terms| convert(context, terms, Form::Atom)),
    Builtin::new("term_string", 2, |context, terms| convert(context, terms, Form::String)),
    Builtin::new("atom_to_term", 3, atom_to_term),
];

#[derive(Clone, Copy)]
pub(super) enum Style {
    Plain,
    Quoted,
    Canonical,
}

type VariableNames = FxHashMap<Cell, String>;

pub(super) fn written(context: &Context, term: Cell, style: Style) -> Outcome<String> {
    let (options, names) = match style {
        Style::Plain => (WriteOptions::write(), VariableNames::default()),
        Style::Quoted => (WriteOptions::writeq(), VariableNames::default()),
        Style::Canonical => (WriteOptions::canonical(), letters(&context.heap, term)?),
    };
    render(context, term, options, &names)
}

/// A variable without a name is called after its address, so it is the same from call to call.
fn render(
    context: &Context,
    term: Cell,
    options: WriteOptions,
    names: &VariableNames,
) -> Outcome<String> {
    let name = |variable: Cell| {
        names.get(&variable).cloned().unwrap_or_else(|| format!("_G{}", variable.address()))
    };
    let term = context.heap.export_naming(term, |cell| cell.is_variable().then(|| name(cell)))?;
    let mut text = String::new();
    write_term(&mut text, term.root(), &context.database.operators, options);
    Ok(text)
}

/// `A`, `B`, ..., `A1`, ... for the variables that occur twice, and `_` for the others.
fn letters(heap: &Heap, term: Cell) -> Outcome<VariableNames> {
    let variables = heap.variables(term)?;
    let mut occurrences = vec![0usize; variables.len()];
    // Both this list and the exported term number variables by first occurrence.
    for node in heap.export(term)?.post_order() {
        if let Kind::Variable(number) = node.kind() {
            occurrences[number] += 1;
        }
    }
    let mut unused = (0usize..).flat_map(|round| {
        let suffix = if round == 0 { String::new() } else { round.to_string() };
        ('A'..='Z').map(move |letter| format!("{letter}{suffix}"))
    });
    let names = occurrences
        .into_iter()
        .map(|count| if count > 1 { unused.next().unwrap_or_default() } else { "_".to_owned() });
    Ok(variables.into_iter().zip(names).collect())
}

/// The text that `write_term/2` writes.
pub(super) fn written_with_options(context: &Context, term: Cell, list: Cell) -> Outcome<String> {
    let heap = &context.heap;
    let mut options = WriteOptions::write().number_variables(false);
    let mut names = VariableNames::default();
    for option in heap.list_items(list)? {
        let refuse = |part: Cell| {
            if part.is_variable() {
                Exception::instantiation()
            } else {
                Exception::domain("write_option", option)
            }
        };
        let (name, value) = tagged(heap, option).ok_or_else(|| refuse(option))?;
        let flag = || match value.as_atom() {
            Some(names::TRUE) => Ok(true),
            Some(names::FALSE) => Ok(false),
            _ => Err(refuse(value)),
        };
        match name {
            "quoted" => options = options.quoted(flag()?),
            "ignore_ops" => options = options.ignore_operators(flag()?),
            "numbervars" => options = options.number_variables(flag()?),
            "spacing" => {
                options = options.spaced_arguments(atom_name(heap, value)? == "next_argument");
            }
            "variable_names" => {
                for entry in heap.list_items(value)? {
                    let binding = heap.unpack(entry, names::EQUALS);
                    let [name, variable] = binding.ok_or_else(|| refuse(entry))?;
                    names.entry(variable).or_insert(atom_name(heap, name)?.to_owned());
                }
            }
            // Programs for other systems pass these, and lose little when they do nothing.
            "max_depth" | "portray" | "cycles" => {}
            _ => return Err(refuse(option)),
        }
    }
    render(context, term, options, &names)
}

fn read(context: &Context, text: Cell) -> Outcome<Term> {
    read_term(&any_text(&context.heap, text)?, &context.database.operators)
        .map_err(|error| Exception::syntax(&error.to_string()))
}

fn convert(context: &mut Context, arguments: &[Cell], form: Form) -> Outcome {
    let [term, text] = take(arguments);
    if text.is_variable() {
        let options = WriteOptions::writeq().number_variables(false);
        let written = render(context, term, options, &VariableNames::default())?;
        return form.unify(&mut context.heap, &written, text);
    }
    let parsed = read(context, text)?;
    let parsed = context.heap.import(parsed.root());
    context.heap.unify(term, parsed)
}

fn atom_to_term(context: &mut Context, arguments: &[Cell]) -> Outcome {
    let [text, term, bindings] = take(arguments);
    let parsed = read(context, text)?;
    let heap = &mut context.heap;
    let frozen = heap.pool.import(parsed.root());
    let mut variables = Vec::new();
    let built = heap.thaw_with(frozen, &mut variables);
    let named = variables.into_iter().enumerate().filter_map(|(number, variable)| {
        let name = heap.atom(parsed.variable_name(number).filter(|&name| name != "_")?);
        Some(heap.compound(names::EQUALS, &[name, variable]))
    });
    let named: Vec<_> = named.collect();
    Ok(heap.unify(term, built)? && unify_list(heap, &named, bindings)?)
}
