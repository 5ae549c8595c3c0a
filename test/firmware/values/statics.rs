// Rust values. It is built for the host, because only its data and debug information are needed.
#![no_std]
#![allow(dead_code)]
extern crate alloc;
use alloc::{string::String, vec::Vec};
use core::{mem::transmute, sync::atomic::AtomicU32};

pub struct Point { x: i16, y: f32 }
pub struct Unit;
pub enum Level { Low, High = 7 }
pub enum Command { Stop, Move(i8, u32), Say { text: &'static str } }

/// A vector is a capacity, a pointer and a length. With the pointer in the middle, the other two can be either way.
macro_rules! owning {
    ($items:expr) => { unsafe { transmute([$items.len() as *const u8, $items.as_ptr().cast(), $items.len() as _]) } };
}

pub mod data {
    use super::*;
    pub static POINT: Point = Point { x: -3, y: 1.5 };
    pub static LEVEL: Level = Level::High;
    pub static COMMANDS: [Command; 3] = [Command::Stop, Command::Move(-1, 9), Command::Say { text: "hi" }];
    pub static PAIR: (char, (bool, u128)) = ('é', (true, 1 << 100));
    pub static SOME: Option<&u8> = Some(&5);
    pub static COUNT: AtomicU32 = AtomicU32::new(4);
    pub static NONE: Option<&u8> = None;
    pub static TEXT: &str = "a\0b";
    pub static WORDS: &[&str] = &["one", "two"];
    const NUMBERS: &[u16] = &[10, 20, 30];
    pub static VECTOR: Vec<u16> = owning!(NUMBERS);
    pub static STRING: String = owning!("owned");
}
