//! Fusing neighbouring instructions, since most of the time for a simple one goes to choosing it.
//!
//! A fused instruction replaces the first of those that it stands for and skips the others, which
//! stay for the jumps that land among them.

use super::instruction::{Address, Instruction, Transfers};

/// Fuses the code from `start` on.
pub(super) fn fuse(instructions: &mut [Instruction], start: Address) {
    // Each is made from those that follow it, which are still plain, or from a clause's first.
    for address in start as usize..instructions.len() {
        if let Some(fused) = fused(instructions, address) {
            instructions[address] = fused;
        }
    }
}

fn fused(instructions: &[Instruction], address: usize) -> Option<Instruction> {
    let rest = &instructions[address..];
    let several = |transfers: Transfers| Some(transfers).filter(|transfers| transfers.count > 1);
    match *rest {
        [Instruction::Move { .. }, ..] => several(moves(rest)?).map(Instruction::Moves),
        [Instruction::Load { .. }, ..] => several(loads(rest)?).map(Instruction::Loads),
        [Instruction::Store { .. }, ..] => several(stores(rest)?).map(Instruction::Stores),
        [Instruction::Allocate { slots }, ..] => {
            Some(Instruction::AllocateAndStore { slots, stores: stores(&rest[1..])? })
        }
        [Instruction::Deallocate, Instruction::Execute { predicate }, ..] => {
            Some(Instruction::DeallocateAndExecute { predicate })
        }
        [Instruction::Try { clause }, next, ..] => {
            let alternative = match next {
                Instruction::Jump { to } => to,
                _ => address as Address + 1,
            };
            match instructions[clause as usize] {
                Instruction::Neck { arity } => {
                    Some(Instruction::TryAtOnce { arity, body: clause + 1, alternative })
                }
                Instruction::Unify { left, right } => {
                    Some(Instruction::TryUnlessApart { left, right, clause, alternative })
                }
                _ => None,
            }
        }
        _ => None,
    }
}

fn moves(instructions: &[Instruction]) -> Option<Transfers> {
    transfers(instructions, |instruction| match instruction {
        Instruction::Move { to, from } => Some((to, from)),
        _ => None,
    })
}

fn loads(instructions: &[Instruction]) -> Option<Transfers> {
    transfers(instructions, |instruction| match instruction {
        Instruction::Load { to, slot } => Some((to, slot)),
        _ => None,
    })
}

fn stores(instructions: &[Instruction]) -> Option<Transfers> {
    transfers(instructions, |instruction| match instruction {
        Instruction::Store { slot, from } => Some((slot, from)),
        _ => None,
    })
}

/// The leading instructions that have `operands`, as far as those fit in a byte.
fn transfers(
    instructions: &[Instruction],
    operands: fn(Instruction) -> Option<(u16, u16)>,
) -> Option<Transfers> {
    let mut run = instructions.iter().map_while(|&instruction| {
        let (to, from) = operands(instruction)?;
        Some([u8::try_from(to).ok()?, u8::try_from(from).ok()?])
    });
    let mut transfers = Transfers { count: 1, pairs: [run.next()?; _] };
    for (position, pair) in (1..transfers.pairs.len()).zip(run) {
        transfers.pairs[position..].fill(pair);
        transfers.count += 1;
    }
    Some(transfers)
}
