//! The laws, on seeded files: pieces in any order, and sound files with a few pieces put in.

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use crate::laws::{self, gzip};

#[rustfmt::skip]
const PIECES: &[&[u8]] = &[
    b"a", "é".as_bytes(), b"p", b"0.5", b"1", b"%", b"#", b"\"", b",", b";", b"\t", b" ", b"\n",
    b"\r", b"NA", b"0", b"\\", b"sep=", b"\xE9", b"\x1A", "\u{feff}".as_bytes(),
];

#[test]
fn any_bytes_give_facts_or_an_error() {
    let starts: [&[u8]; _] = [
        b"",
        b"",
        b"",
        b"Links\r\n,a,b,Score (%)\r\n0,x,\"y\",50\r\n1,y,z,2\r\n",
        b"# a b p\nx y 0,5\n7 1.5 1\n",
        b"%%MatrixMarket matrix coordinate real general\n2 2 1\n1 2 0.5\n",
        &gzip(b"x;0.5"),
    ];
    let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
    for start in starts.iter().cycle().take(14_000) {
        let mut bytes = start.to_vec();
        for _ in 0..random.random_range(0..if start.is_empty() { 20 } else { 4 }) {
            let at = random.random_range(0..=bytes.len());
            bytes.splice(at..at, PIECES[random.random_range(0..PIECES.len())].iter().copied());
        }
        laws::check(random.random(), &bytes);
    }
}
