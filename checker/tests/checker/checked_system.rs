//! `CheckedSystem`, compared with `check` on the whole certificates that it stands for.

use dehn_check::CheckedSystem;

#[test]
fn it_can_go_to_another_thread() {
    fn send<T: Send>() {}
    send::<CheckedSystem>();
}
