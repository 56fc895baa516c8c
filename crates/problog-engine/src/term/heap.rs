//! The heap and its trail: building terms, taking them apart, binding and unbinding variables.

use num_bigint::BigInt;

use super::{Atom, Cell, Functor, Pool};
use crate::exception::{Exception, Outcome};
use crate::limits::Watch;

/// A dereferenced term by kind.
#[derive(Clone, Copy, Debug)]
pub(crate) enum View<'a> {
    Variable,
    Atom(Atom),
    /// An integer of at most 48 bits.
    Integer(i64),
    /// Any other integer.
    Big(&'a BigInt),
    Float(f64),
    String(Atom),
    Compound(Functor),
}

/// The terms of one machine. A ground term may also live in the pool; readers need not know.
pub(crate) struct Heap {
    pub(super) cells: Vec<Cell>,
    pub(super) trail: Vec<u32>,
    pub pool: Pool,
    pub watch: Watch,
    /// How many compounds the last `freeze` had to visit.
    pub(super) parts_frozen: usize,
    /// Work lists kept between calls, so that walking a term allocates nothing.
    pub(super) pairs: Vec<(Cell, Cell)>,
    pub(super) values: Vec<Cell>,
}

impl Heap {
    pub(crate) fn new(pool: Pool, watch: Watch) -> Self {
        let (pairs, values) = (Vec::new(), Vec::new());
        Self { cells: Vec::new(), trail: Vec::new(), pool, watch, parts_frozen: 0, pairs, values }
    }

    #[inline]
    pub(crate) fn top(&self) -> usize {
        self.cells.len()
    }

    #[inline]
    pub(crate) fn trail_top(&self) -> usize {
        self.trail.len()
    }

    pub(crate) fn bytes(&self) -> usize {
        8 * self.cells.len() + 4 * self.trail.len()
    }

    /// Refuses to go on if `cells` more would pass a limit. Call it before a large allocation.
    pub(crate) fn reserve(&self, cells: usize) -> Outcome<()> {
        if cells > 1 << 16 {
            let bytes = cells.saturating_mul(8);
            self.watch.check_value(bytes).map_err(Exception::TooLarge)?;
            self.watch.check_growth(self.bytes(), bytes)?;
        }
        Ok(())
    }

    pub(crate) fn clear(&mut self) {
        self.cells.clear();
        self.trail.clear();
    }

    /// Undoes the bindings, and drops the terms, made since the heap and trail had these sizes.
    #[inline]
    pub(crate) fn restore(&mut self, top: usize, trail_top: usize) {
        self.unbind(trail_top);
        self.cells.truncate(top);
    }

    #[inline]
    pub(crate) fn unbind(&mut self, trail_top: usize) {
        while self.trail.len() > trail_top {
            if let Some(address) = self.trail.pop() {
                self.cells[address as usize] = Cell::reference(address as usize);
            }
        }
    }

    #[inline]
    pub(crate) fn deref(&self, mut cell: Cell) -> Cell {
        while let Some(&target) = self.cells.get(cell.bits() as usize) {
            if target == cell {
                break;
            }
            cell = target;
        }
        cell
    }

    /// Binds an unbound, dereferenced variable.
    #[inline]
    pub(crate) fn bind(&mut self, variable: Cell, value: Cell) {
        let address = variable.bits() as usize;
        self.cells[address] = value;
        self.trail.push(address as u32);
    }

    #[inline]
    pub(crate) fn word(&self, address: usize) -> Cell {
        self.words(address, 1)[0]
    }

    #[inline]
    pub(crate) fn words(&self, address: usize, count: usize) -> &[Cell] {
        match self.cells.get(address..address + count) {
            Some(words) => words,
            None => self.pool.words(address, count),
        }
    }

    /// Dereferences `cell` and tells its kind.
    pub(crate) fn view(&self, cell: Cell) -> View<'_> {
        let cell = self.deref(cell);
        if let Some(atom) = cell.as_atom() {
            View::Atom(atom)
        } else if let Some(functor) = self.functor(cell) {
            View::Compound(functor)
        } else if let Some(value) = cell.as_small() {
            View::Integer(value)
        } else if let Some(value) = cell.as_float() {
            View::Float(value)
        } else if let Some(text) = cell.as_string() {
            View::String(text)
        } else {
            self.pool.big(cell).map_or(View::Variable, View::Big)
        }
    }

    /// The name and arity of a dereferenced atom or compound.
    #[inline]
    pub(crate) fn functor(&self, cell: Cell) -> Option<Functor> {
        if cell.is_list() {
            Some(Functor::LIST)
        } else if cell.is_structure() {
            Some(Functor::from_header(self.word(cell.address())))
        } else {
            cell.as_atom().map(|name| Functor::new(name, 0))
        }
    }

    /// The arguments of a dereferenced term, themselves not yet dereferenced.
    #[inline]
    pub(crate) fn arguments(&self, cell: Cell) -> &[Cell] {
        if cell.is_list() {
            self.words(cell.address(), 2)
        } else if cell.is_structure() {
            let arity = Functor::from_header(self.word(cell.address())).arity();
            self.words(cell.address() + 1, arity)
        } else {
            &[]
        }
    }

    /// The dereferenced argument of a dereferenced compound, counted from 0.
    #[inline]
    pub(crate) fn argument(&self, compound: Cell, index: usize) -> Cell {
        self.deref(self.word(compound.address() + usize::from(compound.is_structure()) + index))
    }

    /// The dereferenced arguments of `cell`, if it is `name/N`.
    pub(crate) fn unpack<const N: usize>(&self, cell: Cell, name: Atom) -> Option<[Cell; N]> {
        let cell = self.deref(cell);
        (self.functor(cell)? == Functor::new(name, N))
            .then(|| std::array::from_fn(|index| self.argument(cell, index)))
    }

    /// What tells clauses apart at a dereferenced, bound argument: its constant or its functor.
    #[inline]
    pub(crate) fn key(&self, cell: Cell) -> Cell {
        if cell.is_list() {
            Functor::LIST.header()
        } else if cell.is_structure() {
            self.word(cell.address())
        } else {
            cell
        }
    }

    #[inline]
    pub(crate) fn variable(&mut self) -> Cell {
        let variable = Cell::reference(self.cells.len());
        self.cells.push(variable);
        variable
    }

    #[inline]
    pub(crate) fn push(&mut self, word: Cell) {
        self.cells.push(word);
    }

    #[inline]
    pub(crate) fn pair(&mut self, head: Cell, tail: Cell) -> Cell {
        let list = Cell::list(self.cells.len());
        self.cells.extend_from_slice(&[head, tail]);
        list
    }

    /// The compound with these arguments; the atom, if there are none.
    pub(crate) fn compound(&mut self, name: Atom, arguments: &[Cell]) -> Cell {
        if arguments.is_empty() {
            return name.cell();
        }
        let compound = self.begin_compound(Functor::new(name, arguments.len()));
        self.cells.extend_from_slice(arguments);
        compound
    }

    /// Starts a compound, whose arguments are the next words pushed.
    #[inline]
    pub(crate) fn begin_compound(&mut self, functor: Functor) -> Cell {
        let address = self.cells.len();
        if functor == Functor::LIST {
            return Cell::list(address);
        }
        self.cells.push(functor.header());
        Cell::structure(address)
    }

    /// [`Self::compound`] with the name as text.
    pub(crate) fn named(&mut self, name: &str, arguments: &[Cell]) -> Cell {
        let name = self.pool.atom(name);
        self.compound(name, arguments)
    }

    pub(crate) fn atom(&mut self, text: &str) -> Cell {
        self.pool.atom(text).cell()
    }

    pub(crate) fn string(&mut self, text: &str) -> Cell {
        Cell::string(self.pool.atom(text))
    }

    pub(crate) fn text(&self, atom: Atom) -> &str {
        self.pool.text(atom)
    }

    /// The term `Name/Arity`.
    pub(crate) fn indicator(&mut self, functor: Functor) -> Cell {
        self.compound(super::names::SLASH, &[functor.name.cell(), Cell::count(functor.arity())])
    }
}
