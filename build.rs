//! Tells the ROS programs which optional message packages r2r has bindings for.

use std::env;

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    for package in ["nav2_msgs", "tf2_msgs"] {
        println!("cargo::rustc-check-cfg=cfg({package})");
        if env::var_os("CARGO_FEATURE_ROS").is_some() && is_bound(package) {
            println!("cargo::rustc-cfg={package}");
        }
    }
}

/// r2r binds the packages that are installed and that pass its filter.
fn is_bound(package: &str) -> bool {
    let watched = |name| {
        println!("cargo::rerun-if-env-changed={name}");
        env::var(name)
    };
    let wanted = watched("IDL_PACKAGE_FILTER").map_or(true, |filter| filter.split(';').any(|name| name == package));
    let prefixes = watched("AMENT_PREFIX_PATH").unwrap_or_default();
    let index = "share/ament_index/resource_index/rosidl_interfaces";
    wanted && env::split_paths(&prefixes).any(|prefix| prefix.join(index).join(package).exists())
}
