//! Ends with one line and a normal failure status when memory runs out, where Rust would abort.
#![expect(unsafe_code, reason = "an allocator cannot be written without it")]

use std::alloc::{GlobalAlloc, Layout, System};
use std::io::{self, Write};

#[global_allocator]
static HEAP: Checked = Checked;

struct Checked;

fn checked(block: *mut u8) -> *mut u8 {
    if block.is_null() {
        let line =
            concat!(env!("CARGO_CRATE_NAME"), ": the input needs more memory than there is\n");
        let _ = io::stderr().write_all(line.as_bytes());
        std::process::exit(1);
    }
    block
}

// SAFETY: every call goes to `System` unchanged, and so does its contract.
unsafe impl GlobalAlloc for Checked {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        checked(unsafe { System.alloc(layout) })
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        checked(unsafe { System.alloc_zeroed(layout) })
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        checked(unsafe { System.realloc(block, layout, size) })
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        unsafe { System.dealloc(block, layout) }
    }
}
