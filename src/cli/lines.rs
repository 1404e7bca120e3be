//! The lines of a stream, decoded one by one.

use std::io::{self, BufRead, Read};

use crate::base::decode::{FileEncoding, MAX_INPUT_BYTES, too_large, unreadable};
use crate::base::error::Result;

/// The lines of a stream with their numbers, each decoded as it arrives.
///
/// An undecodable line is an error and the lines after it still come; a failed read ends them.
pub(super) struct Lines<R> {
    reader: Option<io::Chain<io::Cursor<Vec<u8>>, R>>,
    encoding: FileEncoding,
    number: usize,
}

impl<R: BufRead> Lines<R> {
    pub(super) fn new(mut reader: R) -> Result<Self> {
        let mut head = Vec::new();
        reader.by_ref().take(4).read_to_end(&mut head).map_err(unreadable)?;
        let (encoding, mark) = FileEncoding::detect(&head)?;
        let reader = io::Cursor::new(head.split_off(mark)).chain(reader);
        Ok(Self { reader: Some(reader), encoding, number: 0 })
    }

    /// The bytes of the next line with its ending; none at the end of the stream.
    fn read_line(&mut self) -> Result<Vec<u8>> {
        let mut line = Vec::new();
        let Some(reader) = &mut self.reader else { return Ok(line) };
        let mut reader = reader.take(MAX_INPUT_BYTES as u64);
        let ending = line_feed(self.encoding);
        while reader.read_until(b'\n', &mut line).map_err(unreadable)? > 0 {
            let rest_of_unit = (line.len() % ending.len()) as u64;
            reader.by_ref().take(rest_of_unit).read_to_end(&mut line).map_err(unreadable)?;
            if line.ends_with(ending) {
                break;
            }
        }
        if reader.limit() == 0 { Err(too_large("the line")) } else { Ok(line) }
    }
}

impl<R: BufRead> Iterator for Lines<R> {
    type Item = (usize, Result<String>);

    fn next(&mut self) -> Option<Self::Item> {
        self.number += 1;
        let line = match self.read_line() {
            Ok(bytes) if bytes.is_empty() => return None,
            Ok(bytes) => self.encoding.decode(&bytes, self.number),
            Err(error) => {
                self.reader = None;
                Err(error)
            }
        };
        Some((self.number, line))
    }
}

fn line_feed(encoding: FileEncoding) -> &'static [u8] {
    match encoding {
        FileEncoding::Utf8 => b"\n",
        FileEncoding::Utf16Le => b"\n\0",
        FileEncoding::Utf16Be => b"\0\n",
    }
}
