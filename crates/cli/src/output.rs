//! Where answers and notes go.

use std::ffi::OsStr;
use std::fmt::Display;
use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, ensure};
use flate2::Compression;
use flate2::write::GzEncoder;
use tempfile::NamedTempFile;

use crate::input::is_standard;

/// Writes a line to standard error. If that is closed, there is nobody to tell.
pub fn note(text: impl Display) {
    let _ = writeln!(io::stderr(), "{text}");
}

/// Such as "1 arc" and "2 arcs".
pub fn count(number: impl Display, noun: &str) -> String {
    match number.to_string() {
        one if one == "1" => format!("1 {noun}"),
        number => format!("{number} {noun}s"),
    }
}

#[derive(PartialEq)]
pub struct Output {
    target: Target,
    is_compressed: bool,
}

#[derive(PartialEq)]
enum Target {
    Standard,
    /// A device or a named pipe, which cannot be replaced.
    Stream(PathBuf),
    /// A file that holds either its old content or the whole of the new.
    File(PathBuf),
}

fn is_compressed(path: &Path) -> bool {
    (path.extension()).is_some_and(|extension| extension.eq_ignore_ascii_case("gz"))
}

/// The extension before any `.gz`.
pub fn inner_extension(path: &Path) -> Option<&OsStr> {
    if is_compressed(path) {
        Path::new(path.file_stem()?).extension()
    } else {
        path.extension()
    }
}

fn cannot_write(path: &Path) -> String {
    format!("cannot write {}", path.display())
}

/// The file that `path` leads to through any symbolic links. It need not exist yet.
fn target_of(path: &Path) -> io::Result<PathBuf> {
    let mut path = path.to_owned();
    loop {
        match (fs::canonicalize(&path), fs::read_link(&path)) {
            (Err(error), Ok(link)) if error.kind() == ErrorKind::NotFound => {
                path.pop();
                path.push(link);
            }
            // The links form a cycle, for one.
            (Err(error), Ok(_)) => return Err(error),
            (target, _) => return Ok(target.unwrap_or(path)),
        }
    }
}

/// A new file beside `path`, which goes away unless it is persisted.
fn draft_of(path: &Path) -> io::Result<NamedTempFile> {
    let create = |path: &Path| File::create_new(path);
    let folder = path.parent().unwrap_or(path);
    tempfile::Builder::new()
        .prefix(".aggarwal-")
        .make_in(folder, create)
}

fn replace(path: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let mut draft = draft_of(path)?;
    if let Ok(old) = fs::metadata(path) {
        draft.as_file().set_permissions(old.permissions())?;
    }
    write(draft.as_file_mut())?;
    draft.as_file().sync_all()?;
    draft.persist(path)?;
    Ok(())
}

impl Target {
    fn open<'a>(
        path: Option<&Path>,
        inputs: impl IntoIterator<Item = &'a Path>,
    ) -> anyhow::Result<Self> {
        let Some(path) =
            path.filter(|&path| !is_standard(path) && path != Path::new("/dev/stdout"))
        else {
            return Ok(Self::Standard);
        };
        if let Ok(existing) = fs::metadata(path) {
            ensure!(!existing.is_dir(), "{}: it is a folder", cannot_write(path));
            if !existing.is_file() {
                return Ok(Self::Stream(path.to_owned()));
            }
            ensure!(
                !existing.permissions().readonly(),
                "{}: it is read-only",
                cannot_write(path)
            );
        }
        let target = target_of(path).with_context(|| cannot_write(path))?;
        let is_target = |input: &Path| fs::canonicalize(input).is_ok_and(|input| input == target);
        ensure!(
            !inputs.into_iter().any(is_target),
            "{}: it is also the input",
            cannot_write(path)
        );
        draft_of(&target).with_context(|| cannot_write(path))?;
        Ok(Self::File(target))
    }
}

impl Output {
    pub const STANDARD: Self = Self {
        target: Target::Standard,
        is_compressed: false,
    };

    /// Finds out, before any long work, whether `path` can be written without harm to `inputs`.
    pub fn prepare<'a>(
        path: Option<&Path>,
        inputs: impl IntoIterator<Item = &'a Path>,
    ) -> anyhow::Result<Self> {
        Ok(Self {
            target: Target::open(path, inputs)?,
            is_compressed: path.is_some_and(is_compressed),
        })
    }

    /// Runs `write`. A reader that closes its pipe has seen enough, which is no error.
    pub fn write(
        &self,
        write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> anyhow::Result<()> {
        let write = |output: &mut dyn Write| {
            if !self.is_compressed {
                return write(output);
            }
            let mut encoder = GzEncoder::new(output, Compression::default());
            write(&mut encoder)?;
            encoder.try_finish()
        };
        let (path, result) = match &self.target {
            Target::Standard => {
                let mut output = io::stdout().lock();
                (
                    Path::new("standard output"),
                    write(&mut output).and_then(|()| output.flush()),
                )
            }
            Target::Stream(path) => (
                &**path,
                File::create(path).and_then(|mut file| write(&mut file)),
            ),
            Target::File(path) => (&**path, replace(path, write)),
        };
        match result {
            Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
            result => result.with_context(|| cannot_write(path)),
        }
    }
}
