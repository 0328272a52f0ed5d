//! Processor time, so that waiting for the machine's other work is counted for nobody.

use anyhow::Result;

/// Whose time is counted.
#[derive(Clone, Copy)]
pub enum Of {
    ThisThread,
    /// The programs that this one has started and waited for.
    Children,
}

/// The nanoseconds that `work` takes.
pub fn time(of: Of, work: impl FnOnce() -> Result<()>) -> Result<f64> {
    let start = now(of)?;
    work()?;
    Ok(now(of)? - start)
}

#[cfg(target_os = "linux")]
fn now(of: Of) -> Result<f64> {
    let nanoseconds = |seconds: i64, part: i64| seconds as f64 * 1e9 + part as f64;
    // SAFETY: all zeros are a value of both structs, which the calls only fill in.
    let (time, usage) = unsafe {
        let (mut time, mut usage) = std::mem::zeroed::<(libc::timespec, libc::rusage)>();
        let status = match of {
            Of::ThisThread => libc::clock_gettime(libc::CLOCK_THREAD_CPUTIME_ID, &raw mut time),
            Of::Children => libc::getrusage(libc::RUSAGE_CHILDREN, &raw mut usage),
        };
        anyhow::ensure!(status == 0, std::io::Error::last_os_error());
        (time, usage)
    };
    Ok(match of {
        Of::ThisThread => nanoseconds(time.tv_sec, time.tv_nsec),
        Of::Children => [usage.ru_utime, usage.ru_stime]
            .iter()
            .map(|part| nanoseconds(part.tv_sec, part.tv_usec * 1000))
            .sum(),
    })
}

#[cfg(not(target_os = "linux"))]
fn now(_: Of) -> Result<f64> {
    anyhow::bail!("the benchmarks run only on Linux")
}
