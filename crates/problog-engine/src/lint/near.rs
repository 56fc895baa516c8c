//! What the author of an unknown name may have meant.

use problog_syntax::Term;

use crate::library;
use crate::program::Definitions;
use crate::term::{Functor, Pool};

/// Comparing names takes the product of their lengths.
const LONGEST_NAME: usize = 100;

pub(super) fn indicator(pool: &Pool, functor: Functor) -> String {
    format!("{}/{}", Term::atom(pool.text(functor.name)), functor.arity)
}

/// The number of slips from one name to the other, if there is at most one in three letters.
pub(super) fn slips(written: &str, meant: &str) -> Option<usize> {
    let most = written.len().max(meant.len()) / 3;
    if written.len() > LONGEST_NAME || written.len().abs_diff(meant.len()) > most {
        return None;
    }
    let slips = strsim::osa_distance(&written.to_lowercase(), &meant.to_lowercase());
    (slips <= most).then_some(slips)
}

/// For the predicates by which other Prologs reach outside the process.
fn advice_on_system_call(name: &str) -> Option<&'static str> {
    match name {
        "shell" | "system" | "exec" | "popen" | "process_create" | "load_foreign_library" => {
            Some("a program cannot run commands")
        }
        "socket" | "tcp_socket" | "tcp_connect" | "udp_socket" | "http_open" | "http_get" => {
            Some("a program cannot open sockets")
        }
        "open" | "see" | "tell" | "delete_file" | "rename_file" | "make_directory" => {
            Some("a program cannot open or change files; it may consult them, or use library(db)")
        }
        _ => None,
    }
}

/// Names another arity, a library that has the predicate, or a predicate with a near name.
pub(crate) fn advice_on_unknown(
    definitions: &Definitions,
    pool: &Pool,
    asserted: &[Functor],
    unknown: Functor,
) -> Option<String> {
    let name = pool.text(unknown.name);
    // Each with whether it is the library's.
    let known = || {
        let loaded = definitions.predicates.iter().filter(|p| p.is_defined || p.in_library);
        let loaded = loaded.map(|predicate| (predicate.functor, predicate.in_library));
        let all = loaded.chain(asserted.iter().map(|&functor| (functor, false)));
        all.filter(|&(known, _)| known != unknown && !pool.text(known.name).starts_with('$'))
    };
    let mut namesakes: Vec<Functor> =
        known().map(|(known, _)| known).filter(|known| known.name == unknown.name).collect();
    namesakes.sort_unstable_by_key(|functor| functor.arity);
    namesakes.dedup();
    if !namesakes.is_empty() {
        let others: Vec<String> = namesakes.iter().map(|&other| indicator(pool, other)).collect();
        return Some(format!("there are clauses for {}", others.join(", ")));
    }
    if let Some(advice) = advice_on_system_call(name) {
        return Some(advice.to_owned());
    }
    if let Some(library) = library::defining(name, unknown.arity(), definitions) {
        return Some(format!("add :- use_module(library({library}))."));
    }
    let distance = |(known, in_library): (Functor, bool)| {
        let has_other_arity = known.arity != unknown.arity;
        // The library has so many names that one is often near by chance.
        let slips =
            slips(name, pool.text(known.name)).filter(|_| !(in_library && has_other_arity))?;
        Some((slips + usize::from(has_other_arity), in_library, known))
    };
    let (.., nearest) = known().filter_map(distance).min()?;
    Some(format!("did you mean {}?", indicator(pool, nearest)))
}
