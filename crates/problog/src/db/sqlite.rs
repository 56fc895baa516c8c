//! SQLite databases, which are only read.

use std::path::Path;

use problog_engine::{Error, ForeignCall};
use problog_syntax::Term;
use rusqlite::types::ValueRef;
use rusqlite::{Connection, OpenFlags};

use super::{Table, caller, unreadable};

const TABLE_NAMES: &str =
    "SELECT name FROM sqlite_master WHERE type = 'table' AND substr(name, 1, 7) <> 'sqlite_'";

pub(super) fn read(call: &ForeignCall, path: &str) -> Result<Vec<Table>, Error> {
    let fail = |cause: rusqlite::Error| unreadable(path, cause);
    let file = call.host().locate(path, caller(call)).map_err(|cause| unreadable(path, cause))?;
    // SQLite gives `:memory:` and names that start with `file:` meanings of their own.
    let file = Path::new(".").join(file);
    let database =
        Connection::open_with_flags(file, OpenFlags::SQLITE_OPEN_READ_ONLY).map_err(fail)?;
    let mut names = database.prepare(TABLE_NAMES).map_err(fail)?;
    let mut tables = Vec::new();
    for name in names.query_map([], |row| row.get::<_, String>(0)).map_err(fail)? {
        let name = name.map_err(fail)?;
        let query = format!("SELECT * FROM \"{}\"", name.replace('"', "\"\""));
        let mut query = database.prepare(&query).map_err(fail)?;
        let mut table = Table::new(&name, query.column_count())?;
        let mut rows = query.query([]).map_err(fail)?;
        while let Some(row) = rows.next().map_err(fail)? {
            let cells = (0..table.arity).map(|column| row.get_ref(column).map(cell));
            let cells = cells.collect::<Result<Vec<_>, _>>().map_err(fail)?;
            table.push(call, &cells)?;
        }
        tables.push(table);
    }
    Ok(tables)
}

fn cell(value: ValueRef) -> Term {
    match value {
        ValueRef::Null => Term::atom("null"),
        ValueRef::Integer(value) => Term::integer(value),
        ValueRef::Real(value) => Term::float(value),
        ValueRef::Text(bytes) => Term::atom(&String::from_utf8_lossy(bytes)),
        ValueRef::Blob(bytes) => {
            Term::list(&bytes.iter().map(|&byte| Term::integer(byte.into())).collect::<Vec<_>>())
        }
    }
}
