//! The node `antroute_nav2`, which hands each leg to Nav2's controller. It is left out where `nav2_msgs` is absent.

#[cfg(nav2_msgs)]
mod controller;
#[cfg(nav2_msgs)]
mod handoff;
#[cfg(nav2_msgs)]
mod node;
#[cfg(nav2_msgs)]
mod settings;
#[cfg(nav2_msgs)]
mod speed;
#[cfg(nav2_msgs)]
mod stretch;

/// Runs the program.
pub fn main() -> std::process::ExitCode {
    #[cfg(nav2_msgs)]
    let program = node::serve;
    #[cfg(not(nav2_msgs))]
    let program =
        async |_| Err("this was built without nav2_msgs; install that package and build antroute again".into());
    super::kit::run("antroute_nav2", program)
}
