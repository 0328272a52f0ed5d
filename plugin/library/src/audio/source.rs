//! The bytes of a file or a pipe, with a view of those to come.

use std::collections::VecDeque;
use std::fs::File;
use std::io::{self, BufReader, Read, Seek, SeekFrom};

use anyhow::{Result, ensure};
use symphonia::core::io::{MediaSource, ReadOnlySource};

/// The most that is kept of a pipe whose format cannot be read in order.
const MAX_SPOOLED_BYTES: u64 = 1 << 30;

pub struct Source {
    /// Those that were looked at, and not yet read.
    ahead: VecDeque<u8>,
    rest: BufReader<Box<dyn MediaSource>>,
    position: u64,
    /// `None` for a pipe.
    length: Option<u64>,
}

impl Source {
    pub fn from_file(file: File) -> io::Result<Self> {
        let found = file.metadata()?;
        let length = found.is_file().then_some(found.len());
        Ok(Self { length, ..Self::new(Box::new(file)) })
    }

    pub fn from_stream(stream: impl Read + Send + Sync + 'static) -> Self {
        Self::new(Box::new(ReadOnlySource::new(stream)))
    }

    fn new(bytes: Box<dyn MediaSource>) -> Self {
        Self { ahead: VecDeque::new(), rest: BufReader::new(bytes), position: 0, length: None }
    }

    /// The bytes from here on, for a format that is not read in order. A pipe's go to a scratch file.
    pub fn spooled(self) -> Result<Self> {
        if self.length.is_some() && self.position == 0 {
            return Ok(self);
        }
        let mut file = tempfile::tempfile()?;
        let length = io::copy(&mut self.take(MAX_SPOOLED_BYTES + 1), &mut file)?;
        ensure!(length <= MAX_SPOOLED_BYTES, "above 1 GiB, it must be a file and not a pipe");
        file.rewind()?;
        Ok(Self::from_file(file)?)
    }

    /// The same, for `symphonia` to read.
    pub fn into_seekable(self) -> Result<Box<dyn MediaSource>> {
        let mut file = self.spooled()?.rest.into_inner();
        file.rewind()?;
        Ok(file)
    }

    pub fn position(&self) -> u64 {
        self.position
    }

    /// How many bytes are left, unless it is a pipe.
    pub fn remaining(&self) -> Option<u64> {
        Some(self.length?.saturating_sub(self.position))
    }

    /// The next `count` bytes, or as many as there are. They stay unread.
    pub fn peek(&mut self, count: usize) -> io::Result<&[u8]> {
        let missing = count.saturating_sub(self.ahead.len());
        io::copy(&mut self.rest.by_ref().take(missing as u64), &mut self.ahead)?;
        let ahead = self.ahead.make_contiguous();
        Ok(&ahead[..count.min(ahead.len())])
    }

    /// Goes to `position`, or to the end if that comes first. A pipe only goes forward.
    pub fn go_to(&mut self, position: u64) -> io::Result<()> {
        match (self.length, position.checked_sub(self.position)) {
            (Some(length), _) => {
                self.ahead.clear();
                self.position = self.rest.seek(SeekFrom::Start(position.min(length)))?;
                Ok(())
            }
            (None, Some(count)) => io::copy(&mut self.take(count), &mut io::sink()).map(drop),
            (None, None) => Err(io::Error::other(
                "its samples come before their format, so it must be a file and not a pipe",
            )),
        }
    }

    pub fn skip(&mut self, count: u64) -> io::Result<()> {
        self.go_to(self.position.saturating_add(count))
    }
}

impl Read for Source {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = match self.ahead.is_empty() {
            true => self.rest.read(buffer)?,
            false => self.ahead.read(buffer)?,
        };
        self.position += count as u64;
        Ok(count)
    }
}
