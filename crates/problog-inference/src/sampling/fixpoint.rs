//! The least fixpoint of a cycle, in all the lanes of a block at once.

use problog_ground::Atom;

use super::cycle::{Bodies, Cycle, Link};
use super::lanes::Lanes;
use super::values::Values;

/// The members that have news for their neighbours.
struct Front {
    /// For each member, the lanes in which it was reached since it last passed them on.
    news: Vec<Lanes>,
    current: Vec<u32>,
    next: Vec<u32>,
}

impl Front {
    fn new(members: usize) -> Self {
        Self { news: vec![Lanes::NONE; members], current: Vec::new(), next: Vec::new() }
    }

    #[inline(always)]
    fn tell(&mut self, member: u32, lanes: Lanes) {
        let news = &mut self.news[member as usize];
        if news.is_empty() {
            self.next.push(member);
        }
        *news |= lanes;
    }

    /// Starts a round, and gives the number of members in it.
    #[inline(always)]
    fn advance(&mut self) -> usize {
        self.current.clear();
        std::mem::swap(&mut self.current, &mut self.next);
        self.current.len()
    }

    #[inline(always)]
    fn take(&mut self, turn: usize) -> (u32, Lanes) {
        let member = self.current[turn];
        (member, std::mem::take(&mut self.news[member as usize]))
    }

    fn clear(&mut self) {
        self.next.drain(..).for_each(|member| self.news[member as usize] = Lanes::NONE);
    }
}

/// One end of a search.
struct Side {
    front: Front,
    reached: Vec<Lanes>,
    /// The members that are reached in some lane.
    touched: Vec<u32>,
}

/// The lanes of a search that are undecided, and those that are known to be connected.
struct Verdict {
    open: Lanes,
    connected: Lanes,
}

impl Side {
    fn new(members: usize) -> Self {
        Self {
            front: Front::new(members),
            reached: vec![Lanes::NONE; members],
            touched: Vec::new(),
        }
    }

    #[inline(always)]
    fn follow(
        &mut self,
        (links, lanes): (&[Link], Lanes),
        other: &Self,
        verdict: &mut Verdict,
        bodies: &Bodies,
        values: &mut Values,
    ) {
        for link in links {
            let reached = &mut self.reached[link.to as usize];
            let new = values.all(bodies.get(&link.guard), lanes & verdict.open & !*reached);
            if new.is_empty() {
                continue;
            }
            if reached.is_empty() {
                self.touched.push(link.to);
            }
            *reached |= new;
            self.front.tell(link.to, new);
            let met = new & other.reached[link.to as usize];
            verdict.connected |= met;
            verdict.open &= !met;
        }
    }

    fn clear(&mut self) {
        self.front.clear();
        self.touched.drain(..).for_each(|member| self.reached[member as usize] = Lanes::NONE);
    }
}

/// The memory for any cycle of a plan. It is clear between two calls.
pub(super) struct Fixpoint {
    sides: [Side; 2],
}

impl Fixpoint {
    pub(super) fn new(cycles: &[Cycle]) -> Self {
        let members = cycles.iter().map(|cycle| cycle.members.len()).max().unwrap_or(0);
        Self { sides: [Side::new(members), Side::new(members)] }
    }

    /// Derives the members in the `open` lanes. A lane is left once all `exits` hold in it.
    #[inline(always)]
    pub(super) fn flood(
        &mut self,
        cycle: &Cycle,
        exits: &[Atom],
        mut open: Lanes,
        bodies: &Bodies,
        values: &mut Values,
    ) {
        let front = &mut self.sides[0].front;
        for &member in &cycle.members {
            *values.derived(member) = Lanes::NONE;
        }
        derive(cycle, (&cycle.entries, open), front, bodies, values);
        let mut turns_since_look = 0;
        while !front.next.is_empty() {
            // Looking at the exits costs no more than the work that it may save.
            if turns_since_look >= exits.len() {
                let mut decided = open;
                for &exit in exits {
                    decided &= *values.derived(exit);
                }
                open &= !decided;
                turns_since_look = 0;
            }
            for turn in 0..front.advance() {
                let (member, news) = front.take(turn);
                if !(news & open).is_empty() {
                    derive(cycle, (cycle.forward.from(member), news & open), front, bodies, values);
                }
                turns_since_look += 1;
            }
        }
    }

    /// The `open` lanes in which links lead from an entry of a network to one of `goals`.
    ///
    /// It searches from both ends, each time at the one with fewer links to follow. A lane is
    /// decided when the two meet in it, or when either has nowhere left to go.
    #[inline(always)]
    pub(super) fn search(
        &mut self,
        network: &Cycle,
        goals: &[Link],
        open: Lanes,
        bodies: &Bodies,
        values: &mut Values,
    ) -> Lanes {
        let mut verdict = Verdict { open, connected: Lanes::NONE };
        let mut starts = [Some(&network.entries[..]), Some(goals)];
        // The links that each side would follow next, counting from 1 once it has started.
        let mut costs = [0, 0];
        while !verdict.open.is_empty() {
            let end = usize::from(costs[1] < costs[0]);
            let [forward, backward] = &mut self.sides;
            let (side, other, links) = match end {
                0 => (forward, backward, &network.forward),
                _ => (backward, forward, &network.backward),
            };
            if let Some(start) = starts[end].take() {
                side.follow((start, open), other, &mut verdict, bodies, values);
            } else {
                for turn in 0..side.front.advance() {
                    let (member, news) = side.front.take(turn);
                    if !(news & verdict.open).is_empty() {
                        side.follow(
                            (links.from(member), news),
                            other,
                            &mut verdict,
                            bodies,
                            values,
                        );
                    }
                }
            }
            let mut moving = Lanes::NONE;
            costs[end] = 1;
            for &member in &side.front.next {
                let news = side.front.news[member as usize] & verdict.open;
                moving |= news;
                costs[end] += if news.is_empty() { 0 } else { links.from(member).len() };
            }
            verdict.open &= moving;
        }
        self.sides.iter_mut().for_each(Side::clear);
        verdict.connected
    }
}

#[inline(always)]
fn derive(
    cycle: &Cycle,
    (links, lanes): (&[Link], Lanes),
    front: &mut Front,
    bodies: &Bodies,
    values: &mut Values,
) {
    for link in links {
        let head = cycle.members[link.to as usize];
        let unknown = lanes & !*values.derived(head);
        let new = values.all(bodies.get(&link.guard), unknown);
        if !new.is_empty() {
            *values.derived(head) |= new;
            front.tell(link.to, new);
        }
    }
}
