//! A folder to run the program in, and what it said.

use std::fs;
use std::path::Path;
use std::process::Command;

use serde_json::Value;

/// A temporary folder that starts with copies of the examples.
pub struct Folder(tempfile::TempDir);

pub struct Run {
    pub status: i32,
    pub out: String,
    pub err: String,
}

pub fn shipped(path: &str) -> Vec<u8> {
    fs::read(Path::new(env!("CARGO_MANIFEST_DIR")).join(path)).unwrap()
}

pub fn number(value: &Value) -> f64 {
    value.as_f64().unwrap_or_else(|| panic!("{value} is no number"))
}

#[track_caller]
pub fn assert_near(value: &Value, expected: f64, tolerance: f64) {
    assert!((number(value) - expected).abs() <= tolerance, "{value} is not {expected}");
}

#[track_caller]
pub fn assert_says(text: &str, phrase: &str) {
    assert!(text.contains(phrase), "{phrase:?} is not in:\n{text}");
}

impl Folder {
    pub fn new() -> Folder {
        let folder = Folder(tempfile::tempdir().unwrap());
        for entry in fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("examples")).unwrap().flatten() {
            fs::copy(entry.path(), folder.path().join(entry.file_name())).unwrap();
        }
        folder
    }

    pub fn with(name: &str, content: impl AsRef<[u8]>) -> Folder {
        let folder = Folder::new();
        folder.write(name, content);
        folder
    }

    pub fn path(&self) -> &Path {
        self.0.path()
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> &Self {
        fs::write(self.path().join(name), content).unwrap();
        self
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path().join(name)).unwrap()
    }

    pub fn read_json(&self, name: &str) -> Value {
        serde_json::from_str(&self.read(name)).unwrap()
    }

    /// The arguments are split at spaces.
    pub fn run(&self, arguments: &str) -> Run {
        let mut command = Command::new(env!("CARGO_BIN_EXE_antroute"));
        let output = command.args(arguments.split(' ')).current_dir(self.path()).output().unwrap();
        let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Run { status: output.status.code().expect("no signal ends it"), out, err }
    }

    #[track_caller]
    pub fn ok(&self, arguments: &str) -> Run {
        let run = self.run(arguments);
        assert_eq!(run.status, 0, "antroute {arguments}\n{}{}", run.out, run.err);
        run
    }

    /// The answer, whether it has a route or not, without the timings.
    #[track_caller]
    pub fn plan(&self, arguments: &str) -> Value {
        let run = self.run(&format!("plan {arguments} --json --time-limit 60 --advice-time-limit 60"));
        let mut plan: Value = serde_json::from_str(&run.out).unwrap_or_else(|_| panic!("{arguments}: {}", run.err));
        assert_eq!(run.status, i32::from(plan.get("vertices").is_none()));
        plan.as_object_mut().unwrap().remove("stats").unwrap();
        plan
    }

    /// A map as our own graph file.
    #[track_caller]
    pub fn graph(&self, arguments: &str) -> Value {
        self.ok(&format!("convert {arguments} converted.json"));
        self.read_json("converted.json")
    }

    #[track_caller]
    pub fn refuses(&self, arguments: &str, phrase: &str) {
        let run = self.run(arguments);
        assert_eq!((run.status, run.out.as_str()), (2, ""), "antroute {arguments}: expected {phrase:?}\n{}", run.err);
        assert_says(&run.err, phrase);
    }
}

pub fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    std::io::Write::write_all(&mut encoder, bytes).unwrap();
    encoder.finish().unwrap()
}

/// An OpenStreetMap file. Node `n` of those given lies at 47.5 N and `n` thousandths of a degree east of 9.5 E, some
/// 75 m apart. Tags are written `key=value,key=value`.
pub fn osm(nodes: &[(i64, &str)], ways: &[(&[i64], &str)]) -> String {
    let tags = |tags: &str| -> String {
        let pairs = tags.split(',').filter_map(|tag| tag.split_once('='));
        pairs.map(|(key, value)| format!(r#"<tag k="{key}" v="{value}"/>"#)).collect()
    };
    let nodes = nodes.iter().map(|(id, given)| {
        format!(r#"<node id="{id}" lat="47.5" lon="{}">{}</node>"#, 9.5 + *id as f64 / 1000.0, tags(given))
    });
    let ways = ways.iter().map(|(refs, given)| {
        let refs: String = refs.iter().map(|id| format!(r#"<nd ref="{id}"/>"#)).collect();
        format!("<way>{refs}{}</way>", tags(given))
    });
    format!("<osm>\n{}\n</osm>", nodes.chain(ways).collect::<Vec<_>>().join("\n"))
}
