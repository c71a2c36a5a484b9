//! What `cargo package` puts into the crate.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

#[test]
fn the_crate_holds_every_file_that_is_compiled_in() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let mut cargo = Command::new(env!("CARGO"));
    let listing = cargo.args(["package", "--list", "--allow-dirty", "--offline"]).current_dir(root).output().unwrap();
    assert!(listing.status.success(), "{}", String::from_utf8_lossy(&listing.stderr));
    let names = String::from_utf8(listing.stdout).unwrap();
    let packed: Vec<PathBuf> = names.lines().flat_map(|name| root.join(name).canonicalize()).collect();
    let mut count = 0;
    for source in packed.iter().filter(|path| path.extension().is_some_and(|end| end == "rs")) {
        for rest in fs::read_to_string(source).unwrap().split("include_str!(\"").skip(1) {
            let included = source.with_file_name(rest.split('"').next().unwrap()).canonicalize().unwrap();
            assert!(packed.contains(&included), "add {} to `include` in Cargo.toml", included.display());
            count += 1;
        }
    }
    assert!(count > 0);
}
