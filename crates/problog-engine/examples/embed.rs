//! Embeds Prolog: a program calls a predicate written in Rust, and reaches nothing else.

use problog_engine::problog_syntax::Term;
use problog_engine::{Error, Program};

const STOCK: [(&str, i64); 3] = [("bolts", 120), ("nuts", 8), ("washers", 3)];

fn main() -> Result<(), Error> {
    let mut program = Program::new();
    // The engine keeps the solutions that unify with the call.
    program.define("stock", 2, |_call| {
        let row =
            |(item, count)| Term::compound("stock", &[Term::atom(item), Term::integer(count)]);
        Ok(STOCK.map(row).into())
    });
    program.load("orders.pl", "order(Item, N) :- stock(Item, Left), Left < 10, N is 50 - Left.")?;

    let orders: Vec<String> =
        program.solve("order(Item, N)")?.iter().map(Term::to_string).collect();
    println!("{}", orders.join("\n"));
    assert_eq!(orders, ["order(nuts,42)", "order(washers,47)"]);
    Ok(())
}

#[test]
fn runs() {
    main().unwrap();
}
