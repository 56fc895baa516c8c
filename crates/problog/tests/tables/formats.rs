//! Encodings, compression, and the formats that are more than rows.

use problog::Table;

use crate::laws::gzip;
use crate::{check, loaded};

#[test]
fn encodings() {
    let table = Table::new("e");
    let utf16: Vec<u8> = "\u{feff}é\tb\t1".encode_utf16().flat_map(u16::to_le_bytes).collect();
    let packed = gzip(&utf16);
    assert_eq!(loaded(&table, &utf16), "1.0::e(é,b)");
    assert_eq!(loaded(&table, &packed), "1.0::e(é,b)");
    assert!(loaded(&table, &packed[..packed.len() - 9]).starts_with("0: cannot read FILE"));
    assert_eq!(
        loaded(&table, b"\xE9,b,1"),
        "[1: the table is not UTF-8, and is read as Windows-1252] 1.0::e(é,b)"
    );
    assert!(loaded(&table, b"\xC3\xA9,b,1\n\xE9,b,1").starts_with("2: cannot read FILE"));
}

#[test]
fn gzip_may_have_several_members_and_padding() {
    let members = [gzip(b"a,0.5\n"), gzip(b""), gzip(b"b,0.25\n")].concat();
    let followed_by = |end: &[u8]| loaded(&Table::new("e"), &[&members, end].concat());
    assert_eq!(followed_by(&[]), "0.5::e(a) 0.25::e(b)");
    assert_eq!(followed_by(&[0; 512]), "0.5::e(a) 0.25::e(b)");
    assert!(followed_by(b"\0\0c,1\n").starts_with("0: cannot read FILE"));
}

#[test]
fn the_sizes_of_a_matrix_are_no_entry() {
    let matrix = |kind, rest| format!("%%MatrixMarket matrix coordinate {kind}\n%note\n\n{rest}");
    let mirror = "[1: each entry is one fact, and its mirror image is not added]";
    let pattern = "1: this kind of matrix does not list a probability with each entry";
    check(
        &Table::new("e"),
        &[
            (&matrix("real general", "3 3 1\n1 2 0.5"), "0.5::e(1,2)"),
            (&matrix("real symmetric", "3 3 1\n2 1 0.5"), &format!("{mirror} 0.5::e(2,1)")),
            (
                &matrix("real general", "3 3 2\n1 2 0.5\n% end\n"),
                "[4: this line gives the number of entries as 2, but it is 1] 0.5::e(1,2)",
            ),
            (&matrix("pattern general", "3 3 1\n2 1"), pattern),
            (&matrix("real general", "1 2 0.5"), "4: the matrix has no line of sizes"),
        ],
    );
    let scores = matrix("integer general", "3 3 2\n1 2 500\n2 3 250");
    check(&Table::new("e").scale(1000.0), &[(&scores, "0.5::e(1,2) 0.25::e(2,3)")]);
}

#[test]
fn other_formats_are_named() {
    for (bytes, format) in [(&b"PK\x03\x04\0"[..], "zip or Excel"), (b"BZh91AY&SY\xE6", "bzip2")] {
        let expected = format!("0: cannot read FILE: {format} data at line 1, column 1");
        assert_eq!(loaded(&Table::new("e"), bytes), expected);
    }
}
