//! The time of the compilation.

use std::time::{SystemTime, UNIX_EPOCH};

use ferrocob_values::calendar::Moment;

/// As FUNCTION WHEN-COMPILED gives it. `SOURCE_DATE_EPOCH` fixes it, for builds that must be reproducible.
pub fn compiled() -> String {
    let fixed = std::env::var("SOURCE_DATE_EPOCH").ok().and_then(|seconds| seconds.parse().ok());
    if let Some(seconds) = fixed.filter(|seconds| (0..1 << 37).contains(seconds)) {
        return Moment::from_unix(seconds, 0, 0).stamp().escape_ascii().to_string();
    }
    let elapsed = SystemTime::now().duration_since(UNIX_EPOCH).unwrap_or_default();
    let seconds = elapsed.as_secs() as i64;
    // SAFETY: the structure is plain data, which the call fills in.
    let offset = unsafe {
        let mut parts: libc::tm = std::mem::zeroed();
        libc::localtime_r(&seconds, &mut parts);
        parts.tm_gmtoff
    };
    Moment::from_unix(seconds, elapsed.subsec_nanos().into(), offset / 60).stamp().escape_ascii().to_string()
}
