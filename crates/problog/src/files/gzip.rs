//! Reading gzip as `gunzip` does.

use std::io::{self, Read};

use flate2::bufread::GzDecoder;

pub(super) const GZIP: &[u8] = &[0x1F, 0x8B];

/// The contents of each member of a file in turn. flate2's own reader of several members refuses
/// the zeros with which a file may be padded to a whole block.
pub(super) struct Members<'a>(GzDecoder<&'a [u8]>);

impl<'a> Members<'a> {
    pub(super) fn of(file: &'a [u8]) -> Self {
        Self(GzDecoder::new(file))
    }
}

impl Read for Members<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let count = self.0.read(buffer)?;
            let rest = *self.0.get_ref();
            if count > 0 || buffer.is_empty() || rest.iter().all(|&byte| byte == 0) {
                return Ok(count);
            }
            *self = Self::of(rest);
        }
    }
}
