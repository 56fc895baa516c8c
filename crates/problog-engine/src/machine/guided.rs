//! The step of a walk: reading only the links through which its end is still within reach.
//!
//! A hub's links are sorted by that reach, so that coming back to it costs only those that pass.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::Machine;
use super::distances::{Distances, through};
use super::links::LinkCall;
use super::ranking::{RANKED, SMALLEST_RANKED};
use super::walks::Aim;
use crate::compile::stubs;
use crate::exception::Outcome;
use crate::observer::{Decision, Observer};
use crate::program::{Link, Pattern};

/// A bucket is sorted down to this share of the floor, which spares most later visits another pass.
const MARGIN: f64 = 0.7;
/// Past this many sorted links, buckets are read in the order of the program.
const MOST_SORTED: usize = 1 << 23;

/// The links of one bucket that reach at least `floor`, and the likeliest of the others.
#[derive(Clone)]
struct Shortlist {
    places: Range<u32>,
    floor: f64,
    /// The work that the distances had had. With much more, they would refuse more links.
    work: u64,
}

#[derive(Default)]
pub(super) struct Shortlists {
    /// Each link's reach, and its place in the index.
    links: Vec<(f64, u32)>,
    /// By the destination, the table, the pattern and the bucket's start.
    lists: FxHashMap<(usize, u32, Pattern, u32), Shortlist>,
}

impl Shortlists {
    /// Call it only when no scan is under way.
    pub(super) fn clear(&mut self) {
        if !self.links.is_empty() {
            self.links.clear();
            self.lists.clear();
        }
    }

    fn sort(
        &mut self,
        links: &[Link],
        bucket: Range<u32>,
        distances: &Distances,
        floor: f64,
    ) -> Shortlist {
        let start = self.links.len();
        let mut likeliest_other = (0.0, bucket.start);
        for (place, link) in bucket.clone().zip(&links[bucket.start as usize..]) {
            let reach = through(link, distances.reach(link.other));
            if reach >= floor {
                self.links.push((reach, place));
            } else if reach > likeliest_other.0 {
                likeliest_other = (reach, place);
            }
        }
        self.links[start..].sort_unstable_by(|a, b| b.0.total_cmp(&a.0).then(a.1.cmp(&b.1)));
        self.links.push(likeliest_other);
        Shortlist { places: start as u32..self.links.len() as u32, floor, work: distances.work }
    }
}

impl<O: Observer> Machine<'_, O> {
    #[inline(always)]
    pub(super) fn first_step(
        &mut self,
        destination: usize,
        step: LinkCall,
        bucket: Range<u32>,
    ) -> Outcome<u32> {
        let floor = self.floor();
        let is_sorted = bucket.len() >= SMALLEST_RANKED
            && floor > 0.0
            && self.shortlists.links.len() < MOST_SORTED;
        if !is_sorted {
            return self.next_step(destination, step, bucket, floor);
        }
        let distances = &self.destinations.all[destination].distances;
        let key = (destination, step.number, step.pattern, bucket.start);
        let is_current = |list: &&Shortlist| list.floor <= floor && distances.work <= 2 * list.work;
        let Range { start, end } = match self.shortlists.lists.get(&key).filter(is_current) {
            Some(list) => list.places.clone(),
            None => {
                self.destinations.links_read += bucket.len() as u64;
                let list = self.shortlists.sort(step.links, bucket, distances, floor * MARGIN);
                self.shortlists.lists.insert(key, list.clone());
                list.places
            }
        };
        self.next_step(destination, step, start | RANKED..end | RANKED, floor)
    }

    /// Tries places in the index or, if they are marked `RANKED`, in a shortlist.
    #[inline(never)]
    pub(super) fn next_step(
        &mut self,
        destination: usize,
        step: LinkCall,
        mut candidates: Range<u32>,
        floor: f64,
    ) -> Outcome<u32> {
        let first_choice = self.definitions.first_choices[step.number as usize];
        let marks = self.marks();
        let mut likeliest_refused: f64 = 0.0;
        let mut address = stubs::FAIL;
        while let Some(mut place) = candidates.next() {
            if place & RANKED != 0 {
                let bound;
                (bound, place) = self.shortlists.links[(place & !RANKED) as usize];
                // The last stands for all that were left out. The floor of a scan never falls.
                if bound < floor || candidates.is_empty() {
                    likeliest_refused = likeliest_refused.max(bound);
                    break;
                }
            }
            self.destinations.links_read += 1;
            let link = &step.links[place as usize];
            let reach =
                through(link, self.destinations.all[destination].distances.reach(link.other));
            if reach < floor {
                likeliest_refused = likeliest_refused.max(reach);
                continue;
            }
            self.give_up(std::mem::take(&mut likeliest_refused));
            match self.choose_link(first_choice, link)? {
                Decision::Holds => {
                    self.take_link(step, link, candidates, marks);
                    address = self.continuation;
                    break;
                }
                Decision::Abandon => break,
                _ => {}
            }
        }
        self.give_up(likeliest_refused);
        self.aim = if address == stubs::FAIL { Aim::NONE } else { self.aim.stepped() };
        Ok(address)
    }
}
