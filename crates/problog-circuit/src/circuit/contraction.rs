//! A pointwise product of tables, perhaps summed over its last axis, and the walk over its entries.
//!
//! A table has a dimension for each plain variable, and one for all its atoms of each cycle, which
//! is indexed by their weak order. The walk keeps each operand's index up to date axis by axis, so it
//! needs no memory in proportion to the tables.

use problog_bdd::BddError;

use super::Wire;
use super::weak_orders::{self, Occupied};

/// The last plain axes are walked as one, until they have this many entries together.
const BLOCK: usize = 32;

/// One variable of a contraction. The atoms of a cycle are neighbours.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Axis {
    /// It has this many values.
    Plain(u32),
    /// It is an atom of the cycle with this number.
    Level(u32),
}

/// A table, and the position of each of its variables among the axes, in the table's own order. Its
/// atoms of one cycle must be neighbours, in the order of the axes.
pub(crate) struct Operand {
    pub start: Wire,
    pub axes: Vec<usize>,
}

/// What one axis is to one operand.
#[derive(Clone, Copy, Debug, Default)]
struct Link {
    /// That of its dimension, or 0 if the operand lacks it.
    stride: u32,
    /// How many more atoms of the same cycle the operand has.
    later: u8,
}

#[derive(Clone, Debug)]
pub(crate) struct Contraction {
    axes: Box<[Axis]>,
    starts: Box<[Wire]>,
    /// For each axis, a link for each operand.
    links: Box<[Link]>,
    /// How many of the axes are walked one by one. The others make a block.
    outer: usize,
    /// If the block is plain: for each of its entries, the offset in each operand.
    offsets: Box<[u32]>,
    sums_last: bool,
    results: usize,
}

/// How far the walk has got in one operand.
#[derive(Clone, Copy, Default)]
struct Cursor {
    index: Wire,
    occupied: Occupied,
}

/// Neighbouring entries of a contraction.
pub(super) struct Block<'a> {
    /// For each entry, the wire of each operand.
    pub wires: &'a [Wire],
    /// How many entries in a row make one result.
    pub terms: usize,
}

/// Memory that all walks can share.
#[derive(Default)]
pub(super) struct Scratch {
    cursors: Vec<Cursor>,
    wires: Vec<Wire>,
}

type Visit<'a> = &'a mut dyn FnMut(Block) -> Result<(), BddError>;

impl Axis {
    /// The number of entries in a table of these axes.
    pub(crate) fn size(axes: &[Self]) -> f64 {
        axes.chunk_by(Self::shares_dimension).map(Self::dimension).product()
    }

    fn shares_dimension(&self, other: &Self) -> bool {
        matches!(self, Self::Level(_)) && self == other
    }

    fn dimension(axes: &[Self]) -> f64 {
        match axes[0] {
            Self::Plain(values) => values.into(),
            Self::Level(_) => weak_orders::count(axes.len()),
        }
    }
}

impl Contraction {
    /// The result has the axes in this order, without the last if it `sums_last`.
    pub(crate) fn new(axes: Vec<Axis>, operands: &[Operand], sums_last: bool) -> Self {
        let count = operands.len();
        let mut links = vec![Link::default(); axes.len() * count];
        for (number, operand) in operands.iter().enumerate() {
            let mut stride: u32 = 1;
            for dimension in
                operand.axes.chunk_by(|&a, &b| axes[a].shares_dimension(&axes[b])).rev()
            {
                for (&axis, later) in dimension.iter().rev().zip(0..) {
                    links[axis * count + number] = Link { stride, later };
                }
                stride = stride.saturating_mul(match axes[dimension[0]] {
                    Axis::Plain(values) => values,
                    Axis::Level(_) => weak_orders::count(dimension.len()) as u32,
                });
            }
        }

        let (mut outer, mut offsets) = (axes.len(), vec![0; count]);
        while let [.., Axis::Plain(values)] = axes[..outer]
            && offsets.len() < BLOCK * count
        {
            outer -= 1;
            let (inner, links) = (offsets.len(), &links[outer * count..][..count]);
            for _ in 1..values {
                for link in links.iter().cycle().take(inner) {
                    offsets.push(offsets[offsets.len() - inner] + link.stride);
                }
            }
        }
        if let Some(Axis::Level(_)) = axes.last() {
            (outer, offsets) = (axes.len() - 1, Vec::new());
        }
        Self {
            results: Axis::size(&axes[..axes.len() - usize::from(sums_last)]) as usize,
            axes: axes.into(),
            starts: operands.iter().map(|operand| operand.start).collect(),
            links: links.into(),
            outer,
            offsets: offsets.into(),
            sums_last,
        }
    }

    pub(super) fn operands(&self) -> usize {
        self.starts.len()
    }

    pub(super) fn results(&self) -> usize {
        self.results
    }

    pub(super) fn size(&self) -> f64 {
        Axis::size(&self.axes)
    }

    /// Whether every other term of a result counts negatively, as the gaps between levels do.
    pub(super) fn subtracts(&self) -> bool {
        self.sums_last && matches!(self.axes.last(), Some(Axis::Level(_)))
    }

    /// Visits all entries, in the order of the results.
    pub(super) fn walk(&self, scratch: &mut Scratch, visit: Visit) -> Result<(), BddError> {
        scratch.cursors.clear();
        scratch
            .cursors
            .extend(self.starts.iter().map(|&index| Cursor { index, ..Cursor::default() }));
        scratch.cursors.resize((self.outer + 1) * self.operands(), Cursor::default());
        self.descend(0, 0, &mut scratch.cursors, &mut scratch.wires, visit)
    }

    /// The recursion is as deep as there are axes, which the size of a table keeps to a few dozen.
    fn descend(
        &self,
        depth: usize,
        levels: usize,
        cursors: &mut [Cursor],
        wires: &mut Vec<Wire>,
        visit: Visit,
    ) -> Result<(), BddError> {
        let (here, deeper) = cursors.split_at_mut(self.operands());
        let links = &self.links[depth * here.len()..];
        if depth == self.outer {
            let terms = self.fill_block(levels, here, links, wires);
            return visit(Block { wires, terms: if self.sums_last { terms } else { 1 } });
        }
        if let Axis::Plain(values) = self.axes[depth] {
            for value in 0..values {
                for ((next, cursor), link) in deeper.iter_mut().zip(&*here).zip(links) {
                    *next = Cursor { index: cursor.index + value * link.stride, ..*cursor };
                }
                self.descend(depth + 1, 0, deeper, wires, visit)?;
            }
            return Ok(());
        }
        let goes_on = self.axes.get(depth + 1) == Some(&self.axes[depth]);
        let never = weak_orders::places(levels) - 1;
        for place in 0..=never {
            for ((next, cursor), link) in deeper.iter_mut().zip(&*here).zip(links) {
                let Cursor { mut index, mut occupied } = *cursor;
                if link.stride > 0 {
                    let own = occupied.projections(levels);
                    let (own, own_levels) = (own[place].into(), usize::from(own[never] / 2 - 1));
                    index += link.stride * weak_orders::before(own, own_levels, link.later.into());
                }
                if !goes_on {
                    occupied = Occupied::default();
                } else if place < never {
                    occupied = occupied.after(place, link.stride > 0);
                }
                *next = Cursor { index, occupied };
            }
            self.descend(
                depth + 1,
                if goes_on { levels + place % 2 } else { 0 },
                deeper,
                wires,
                visit,
            )?;
        }
        Ok(())
    }

    /// Gives the number of values of the last axis.
    #[inline(always)]
    fn fill_block(
        &self,
        levels: usize,
        cursors: &[Cursor],
        links: &[Link],
        wires: &mut Vec<Wire>,
    ) -> usize {
        let count = cursors.len();
        if !self.offsets.is_empty() {
            wires.clear();
            wires.extend_from_slice(&self.offsets);
            for entry in wires.chunks_exact_mut(count) {
                entry.iter_mut().zip(cursors).for_each(|(wire, cursor)| *wire += cursor.index);
            }
            return if let Some(&Axis::Plain(values)) = self.axes.last() {
                values as usize
            } else {
                1
            };
        }
        let places = weak_orders::places(levels);
        wires.resize(places * count, 0);
        for (operand, (cursor, link)) in cursors.iter().zip(links).enumerate() {
            for (place, &own) in cursor.occupied.projections(levels).iter().enumerate() {
                wires[place * count + operand] = cursor.index + link.stride * u32::from(own);
            }
        }
        places
    }
}
