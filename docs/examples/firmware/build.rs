//! Generates the module `charger`. Use it with `include!(concat!(env!("OUT_DIR"), "/machines.rs"));`.

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let folder = std::env::var("OUT_DIR")?;
    println!("cargo::rerun-if-changed=charger.harel");
    std::fs::write(format!("{folder}/machines.rs"), "pub mod charger;")?;
    let arguments = ["export", "charger.harel", "--to", "rust", "--queue", "8", "-o", &folder];
    let status = std::process::Command::new("harelkit").args(arguments).status()?;
    if status.success() {
        Ok(())
    } else {
        Err("the export has failed".into())
    }
}
