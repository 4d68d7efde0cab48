//! The functions of libpq that are used.

use std::ffi::{c_char, c_int, c_uint, c_void};
use std::sync::OnceLock;

pub type Handle = *mut c_void;
type Text = *const c_char;

macro_rules! functions {
    ($($name:ident($($parameter:ty),*) $(-> $result:ty)?;)*) => {
        #[allow(non_snake_case)]
        pub struct Functions {
            $(pub $name: unsafe extern "C" fn($($parameter),*) $(-> $result)?,)*
        }

        fn load() -> Option<Functions> {
            // SAFETY: the names are C strings, the signatures are those of libpq-fe.h, and the library is never unloaded.
            unsafe {
                let library = libc::dlopen(c"libpq.so.5".as_ptr(), libc::RTLD_NOW).as_mut()?;
                Some(Functions {$(
                    $name: std::mem::transmute::<Handle, Option<unsafe extern "C" fn($($parameter),*) $(-> $result)?>>(
                        libc::dlsym(library, concat!(stringify!($name), "\0").as_ptr().cast()),
                    )?,
                )*})
            }
        }
    };
}

functions! {
    PQconninfoParse(Text, *mut Text) -> Handle;
    PQconninfoFree(Handle);
    PQconnectdbParams(*const Text, *const Text, c_int) -> Handle;
    PQfinish(Handle);
    PQstatus(Handle) -> c_int;
    PQsocket(Handle) -> c_int;
    PQerrorMessage(Handle) -> Text;
    PQsetNoticeProcessor(Handle, extern "C" fn(Handle, Text), Handle) -> Handle;
    PQenterPipelineMode(Handle) -> c_int;
    PQpipelineSync(Handle) -> c_int;
    PQsendPrepare(Handle, Text, Text, c_int, *const c_uint) -> c_int;
    PQsendQueryParams(Handle, Text, c_int, *const c_uint, *const Text, *const c_int, *const c_int, c_int) -> c_int;
    PQsendQueryPrepared(Handle, Text, c_int, *const Text, *const c_int, *const c_int, c_int) -> c_int;
    PQgetResult(Handle) -> Handle;
    PQresultStatus(Handle) -> c_int;
    PQresultErrorField(Handle, c_int) -> Text;
    PQntuples(Handle) -> c_int;
    PQnfields(Handle) -> c_int;
    PQftype(Handle, c_int) -> c_uint;
    PQgetisnull(Handle, c_int, c_int) -> c_int;
    PQgetvalue(Handle, c_int, c_int) -> Text;
    PQgetlength(Handle, c_int, c_int) -> c_int;
    PQcmdTuples(Handle) -> Text;
    PQclear(Handle);
}

/// Nothing if the library is missing, or older than release 14, which brought pipelines.
pub fn functions() -> Option<&'static Functions> {
    static LOADED: OnceLock<Option<Functions>> = OnceLock::new();
    LOADED.get_or_init(load).as_ref()
}

/// # Safety
/// `text` is null or a C string.
pub unsafe fn string(text: Text) -> String {
    // SAFETY: the caller's promise.
    if text.is_null() {
        String::new()
    } else {
        unsafe { std::ffi::CStr::from_ptr(text) }.to_string_lossy().into_owned()
    }
}
