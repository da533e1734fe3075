//! The numbers that the library gives, against closed forms and published values.
//! One program holds every topic, since each more would be linked by itself.

mod fem;
mod support;
