//! The libraries that are loaded on demand, so that start-up does not pay for them.

use std::sync::LazyLock;

use problog_syntax::{Operators, Reader};
use rustc_hash::FxHashMap;

use crate::host::Source;
use crate::program::Definitions;

struct Library {
    name: &'static str,
    text: &'static str,
    /// A clause that mentions one of these loads the library. A name without an arity may be a
    /// closure; a common word has its arity.
    triggers: &'static str,
    /// Whether its clauses go among the user's, rather than to the library's name space.
    joins_program: bool,
}

macro_rules! library {
    ($name:literal, $triggers:literal) => {
        Library {
            name: $name,
            text: include_str!(concat!("on_demand/", $name, ".pl")),
            triggers: $triggers,
            joins_program: false,
        }
    };
}

const ON_DEMAND: &[Library] = &[
    library!("aggregate", "aggregate/5 $aggregate/2"),
    library!("apply", "convlist foldl/7 foldl_noinit scanl"),
    library!(
        "assoc",
        "assoc_to_keys assoc_to_list assoc_to_values empty_assoc gen_assoc get_assoc list_to_assoc
         put_assoc"
    ),
    library!(
        "builtin",
        "all_or_none call_nc current_key dbreference nocache notrace numbervars/2 primitive/1
         rational/1 simple/1 subsumes_chk trace/0 try_call varnumbers"
    ),
    library!("cleanup", "call_cleanup setup_call_cleanup"),
    library!("collect", ""),
    library!("counters", "flag/3 gensym seq/1"),
    library!("cut", ""),
    library!("errors", "error"),
    library!("listing", "clause/3 listing/1 portray_clause predicate_property"),
    library!(
        "lists",
        "enum_groups group_pairs_by_key make_list map_list_to_pairs proper_length sample_uniform1
         select_uniform select_weighted selectchk/4 sub_list transpose_pairs unzip zip/3"
    ),
    library!("modules", ":/2"),
    library!(
        "ordsets",
        "is_ordset list_to_ord_set ord_add_element ord_del_element ord_disjoint ord_empty ord_insert
         ord_intersect ord_intersection ord_memberchk ord_subset ord_subtract ord_union"
    ),
    Library { joins_program: true, ..library!("scope", "") },
    library!("string", ""),
    library!("yall", ">>/2"),
];

/// Libraries of other systems, whose predicates need no `use_module/1` here.
const ALWAYS_PRESENT: &[&str] = &[
    "apply_macros",
    "assert",
    "between",
    "charsio",
    "gensym",
    "maplist",
    "pairs",
    "record",
    "strings",
    "tabling",
    "terms",
    "varnumbers",
];

/// For each name, the arity that it needs, if any, and its library.
static TRIGGERS: LazyLock<FxHashMap<&str, (Option<usize>, &str)>> = LazyLock::new(|| {
    let entries = ON_DEMAND.iter().flat_map(|library| {
        library.triggers.split_whitespace().map(|trigger| {
            let (name, arity) = trigger.split_once('/').unwrap_or((trigger, ""));
            (name, (arity.parse().ok(), library.name))
        })
    });
    entries.collect()
});

/// The library that a mention of this functor loads.
pub(crate) fn provider(name: &str, arity: usize) -> Option<&'static str> {
    let &(needed, library) = TRIGGERS.get(name)?;
    needed.is_none_or(|needed| needed == arity).then_some(library)
}

pub(crate) fn find(name: &str, definitions: &Definitions) -> Option<Source> {
    let own = ON_DEMAND.iter().find(|library| library.name == name);
    let (text, joins_program) = match (definitions.libraries.get(name), own) {
        (Some(text), _) => (&**text, false),
        (None, Some(library)) => (library.text, library.joins_program),
        (None, None) => (ALWAYS_PRESENT.contains(&name).then_some("")?, false),
    };
    Some(Source { is_library: !joins_program, ..Source::new(format!("library({name})"), text) })
}

pub(crate) fn names(definitions: &Definitions) -> Vec<&str> {
    let own = ON_DEMAND.iter().map(|library| library.name).chain(ALWAYS_PRESENT.iter().copied());
    let mut names: Vec<&str> = own.collect();
    names.extend(definitions.libraries.keys().map(String::as_str));
    names.sort_unstable();
    names
}

/// A library that has a clause for this predicate.
pub(crate) fn defining<'a>(
    name: &str,
    arity: usize,
    definitions: &'a Definitions,
) -> Option<&'a str> {
    let operators = Operators::default();
    let has_clause = |text: &str| {
        let mut reader = Reader::at(text, 0);
        while let Some(read) = reader.next_clause(&operators) {
            let Ok(clause) = read.map(|clause| clause.root()) else { continue };
            let head = clause.argument(0).filter(|_| clause.functor() == Some((":-", 2)));
            if head.unwrap_or(clause).functor() == Some((name, arity)) {
                return true;
            }
        }
        false
    };
    names(definitions).into_iter().find(|library| {
        let source = find(library, definitions);
        source.is_some_and(|source| source.text.contains(name) && has_clause(&source.text))
    })
}
