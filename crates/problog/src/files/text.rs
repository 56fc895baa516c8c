//! Bytes to text. Everything that is loaded passes through here.

use encoding_rs::WINDOWS_1252;
use problog_engine::Location;

const BYTE_ORDER_MARK: char = '\u{feff}';

/// Bytes that are no text, and the place of the first.
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
#[error("{fault} at line {line}, column {column}")]
pub(super) struct NotText {
    fault: Fault,
    line: usize,
    column: usize,
    /// The text up to the fault.
    before: String,
}

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
enum Fault {
    #[error("binary data")]
    Binary,
    #[error("{0} data")]
    Format(&'static str),
    #[error("the byte {0:#04X} is not UTF-8")]
    Utf8(u8),
    #[error("broken UTF-16")]
    Utf16,
}

impl NotText {
    fn after(before: &str, fault: Fault) -> Self {
        let before = before.trim_start_matches(BYTE_ORDER_MARK);
        let line = 1 + before.matches(['\n', '\r']).count() - before.matches("\r\n").count();
        let column = 1 + before.chars().rev().take_while(|c| !matches!(c, '\n' | '\r')).count();
        Self { fault, line, column, before: before.to_owned() }
    }

    /// The fault as a replacement character at the end of its line. Binary data has no lines.
    pub(super) fn location(&self, file: &str) -> Option<Location> {
        let text = format!("{}{}", self.before, char::REPLACEMENT_CHARACTER);
        (!matches!(self.fault, Fault::Binary | Fault::Format(_)))
            .then(|| Location::new(file, &text, self.before.len()..text.len()))
    }

    pub(super) fn help(&self) -> &'static str {
        match self.fault {
            Fault::Binary => "a program is plain text; unpack the file if it is compressed",
            Fault::Format(_) => "unpack or export it as plain text, in UTF-8",
            Fault::Utf8(_) | Fault::Utf16 => "save the file as UTF-8",
        }
    }
}

/// Refuses, by name, a format that is often taken for text.
fn check_format(bytes: &[u8]) -> Result<(), NotText> {
    let format = match bytes {
        [b'P', b'K', 3, 4, ..] => "zip or Excel",
        [0xD0, 0xCF, 0x11, 0xE0, ..] => "Excel",
        [b'B', b'Z', b'h', _, b'1', b'A', b'Y', b'&', ..] => "bzip2",
        [0xFD, b'7', b'z', b'X', b'Z', ..] => "xz",
        [0x28, 0xB5, 0x2F, 0xFD, ..] => "Zstandard",
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => "UTF-32",
        _ => return Ok(()),
    };
    Err(NotText::after("", Fault::Format(format)))
}

/// The text, and if it was taken for Windows-1252, the offset of its first letter outside ASCII.
///
/// Bytes with any UTF-8 outside ASCII are not: they are damaged, or two files were joined.
pub(super) fn decode(bytes: Vec<u8>) -> Result<(String, Option<usize>), NotText> {
    check_format(&bytes)?;
    let is_legacy = !bytes.is_ascii()
        && !matches!(bytes[..], [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..])
        && bytes.utf8_chunks().all(|chunk| chunk.valid().is_ascii())
        && !bytes.contains(&0);
    let guess = is_legacy.then(|| bytes.iter().position(|byte| !byte.is_ascii())).flatten();
    let mut text = match guess {
        Some(_) => WINDOWS_1252.decode_without_bom_handling(&bytes).0.into_owned(),
        None => from_unicode(bytes)?,
    };
    // DOS programs end a file with Ctrl-Z.
    text.truncate(text.trim_end_matches('\u{1a}').len());
    Ok((text, guess))
}

/// Whether [`decode`] refuses all that starts with these bytes.
pub(super) fn is_binary(start: &[u8]) -> bool {
    start.contains(&0) && decode(start.to_vec()).is_err_and(|text| text.fault == Fault::Binary)
}

/// Reads UTF-8 in place, or UTF-16 of either byte order, with or without a byte order mark.
fn from_unicode(bytes: Vec<u8>) -> Result<String, NotText> {
    // Without a mark, UTF-16 shows in the zero halves of the ASCII that a program starts with.
    let mut text = match bytes[..] {
        [0xFF, 0xFE, ..] | [1..0x80, 0, 1..0x80, 0, ..] => from_utf16(&bytes, u16::from_le_bytes)?,
        [0xFE, 0xFF, ..] | [0, 1..0x80, 0, 1..0x80, ..] => from_utf16(&bytes, u16::from_be_bytes)?,
        _ => from_utf8(bytes)?,
    };
    if let Some(at) = text.find('\0') {
        return Err(NotText::after(&text[..at], Fault::Binary));
    }
    if text.starts_with(BYTE_ORDER_MARK) {
        text.remove(0);
    }
    Ok(text)
}

fn from_utf8(bytes: Vec<u8>) -> Result<String, NotText> {
    String::from_utf8(bytes).map_err(|error| {
        let (bytes, at) = (error.as_bytes(), error.utf8_error().valid_up_to());
        let fault = if bytes.contains(&0) { Fault::Binary } else { Fault::Utf8(bytes[at]) };
        NotText::after(&String::from_utf8_lossy(&bytes[..at]), fault)
    })
}

fn from_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, NotText> {
    let (pairs, odd_byte) = bytes.as_chunks();
    let mut text = String::with_capacity(pairs.len());
    for decoded in char::decode_utf16(pairs.iter().copied().map(unit)) {
        let character = decoded.map_err(|_| NotText::after(&text, Fault::Utf16))?;
        text.push(character);
    }
    if odd_byte.is_empty() { Ok(text) } else { Err(NotText::after(&text, Fault::Utf16)) }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn refusal(bytes: &[u8]) -> String {
        decode(bytes.to_vec()).unwrap_err().to_string()
    }

    #[test]
    fn every_encoding_gives_the_same_text() {
        let text = "0.5::café('🎲').\r\n";
        for marked in [text.to_owned(), format!("{BYTE_ORDER_MARK}{text}")] {
            let little = marked.encode_utf16().flat_map(u16::to_le_bytes).collect();
            let big = marked.encode_utf16().flat_map(u16::to_be_bytes).collect();
            for bytes in [little, big, marked.into_bytes()] {
                assert_eq!(decode(bytes).unwrap(), (text.to_owned(), None));
            }
        }
        assert_eq!(decode(Vec::new()).unwrap().0, "");
        // UTF-16 need not have a zero byte.
        assert_eq!(decode(b"\xFF\xFE".to_vec()).unwrap().0, "");
        assert_eq!(decode(b"\xFE\xFF\x4E\x2D".to_vec()).unwrap().0, "中");
        assert_eq!(
            decode(b"caf\xE9('\x80').\x1A".to_vec()).unwrap(),
            ("café('€').".into(), Some(3))
        );
    }

    #[test]
    fn utf8_is_not_copied() {
        let bytes = b"a.".to_vec();
        let address = bytes.as_ptr();
        let (text, _) = decode(bytes).unwrap();
        assert_eq!(text.as_ptr(), address);
    }

    #[test]
    fn faults_have_a_place() {
        assert_eq!(
            refusal(b"\xC3\xA9.\r\nb.\rcaf\xE9."),
            "the byte 0xE9 is not UTF-8 at line 3, column 4"
        );
        assert_eq!(refusal(b"\x1F\x8B\x08\0\0"), "binary data at line 1, column 2");
        assert_eq!(refusal(b"a.\n\0"), "binary data at line 2, column 1");
        assert_eq!(refusal(b"\xFF\xFEa\0\0\xD8"), "broken UTF-16 at line 1, column 2");
        assert_eq!(refusal(b"\xFF\xFEa\0b"), "broken UTF-16 at line 1, column 2");
    }
}
