//! The bytes of a table to text. Unlike a program, a table may be compressed or in a code page.

use encoding_rs::WINDOWS_1252;

use crate::text::{self, NotText};

pub(crate) fn is_gzip(bytes: &[u8]) -> bool {
    bytes.starts_with(&[0x1F, 0x8B])
}

/// The text, and if it was taken for Windows-1252, the offset of its first letter outside ASCII.
///
/// Bytes with any UTF-8 outside ASCII are not: they are damaged, or two files were joined.
pub(crate) fn decode(bytes: Vec<u8>) -> Result<(String, Option<usize>), NotText> {
    text::check_format(&bytes)?;
    let is_legacy = !bytes.is_ascii()
        && bytes.utf8_chunks().all(|chunk| chunk.valid().is_ascii())
        && !bytes.contains(&0);
    if !is_legacy {
        return Ok((text::decode(bytes)?, None));
    }
    let first = bytes.iter().position(|byte| !byte.is_ascii());
    Ok((WINDOWS_1252.decode_without_bom_handling(&bytes).0.into_owned(), first))
}
