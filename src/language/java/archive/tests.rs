use super::*;
use crate::language::java::libraries::files_in;
use crate::language::toolchain::{Limits, write_file};
use std::time::Duration;

/// A class that loads `count` others.
fn library(name: &str, count: usize) -> String {
    let uses = "new Object() {};".repeat(count);
    format!("class {name} {{ public static void main(String[] args) {{ {uses} }} }}\n")
}

const SIZES: [(&str, usize); 3] =
    [("Small", 0), ("First", FEWEST_CLASSES), ("Second", FEWEST_CLASSES)];

/// A book's folder, with the classes of `SIZES` in `out` and in `a.jar`, and `late.Late` in `b.jar`.
struct Book {
    folder: tempfile::TempDir,
    jdk: Jdk,
}

/// One run of `test`.
struct Run<'a> {
    book: &'a Book,
    workspace: Workspace<'a>,
    archives: ClassArchives,
}

impl Book {
    fn new() -> Self {
        let folder = tempfile::tempdir().unwrap();
        let jdk = super::super::jdk::find(17, Path::new(".")).unwrap();
        let book = Self { folder, jdk };
        write_file(&book.path("All.java"), SIZES.map(|(name, n)| library(name, n)).concat())
            .unwrap();
        book.tool("javac", "-d out All.java");
        book.tool("jar", "-c -f a.jar -C out .");
        write_file(&book.path("Late.java"), format!("package late; {}", library("Late", 0)))
            .unwrap();
        book.tool("javac", "-d late Late.java");
        book.tool("jar", "-c -f b.jar -C late .");
        book
    }

    fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    fn tool(&self, name: &str, arguments: &str) {
        let mut command = Command::new(self.jdk.home.join("bin").join(name));
        command.args(arguments.split(' ')).current_dir(&self.folder);
        assert!(command.status().unwrap().success());
    }

    fn kept_archives(&self) -> Vec<PathBuf> {
        let mut files = Vec::from_iter(files_in(&self.path("cache")));
        files.retain(|file| file.extension().is_some_and(|extension| extension == "jsa"));
        files
    }

    fn run(&self) -> Run<'_> {
        let limits = Limits::with_time(Duration::from_secs(600));
        let workspace =
            Workspace::new(self.folder.path(), Some(&self.path("cache")), limits, &|_, _| {});
        let archives = ClassArchives::new(
            "java-archive",
            &[self.path("a.jar"), self.path("b.jar")],
            &self.jdk,
            &workspace,
        )
        .unwrap();
        Run { book: self, workspace, archives }
    }
}

impl Run<'_> {
    /// The JVM and the class path for a program whose classes are in the folder `own`.
    fn prepare(&self, libraries: &[String], own: &str) -> (Command, Vec<PathBuf>) {
        let (java, folder) = (&self.book.jdk.java, self.book.folder.path());
        let launch = Launch { libraries, folder, own: &[self.book.path(own)] };
        let mut jvm = Command::new(java);
        let path = self.archives.before_run(&launch, &mut jvm, Command::new(java), &self.workspace);
        (jvm, path)
    }

    /// The classes that a JVM loads in order to run `class`, each with where it found it.
    fn log_of(&self, class: &str, own: &str) -> String {
        let libraries = [class.to_owned()];
        let (mut jvm, path) = self.prepare(&libraries, own);
        jvm.args(["-Xlog:class+load", "-cp"]).arg(joined(&path).unwrap()).arg(class);
        let log = String::from_utf8(jvm.output().unwrap().stdout).unwrap();
        self.archives.after_run(&libraries, self.book.folder.path());
        log
    }

    fn source_of(&self, class: &str, own: &str) -> String {
        let log = self.log_of(class, own);
        let (_, source) = log.split_once(&format!(" {class} source: ")).unwrap();
        source.lines().next().unwrap().to_owned()
    }

    fn is_archived(&self, class: &str) -> bool {
        self.source_of(class, "none") == "shared objects file"
    }
}

#[test]
#[ignore = "needs a JDK"]
fn each_large_library_has_its_own_archive_unless_a_jar_would_hide_a_class() {
    let book = Book::new();
    let run = book.run();
    for (class, count) in SIZES {
        for _ in 0..LISTED_RUNS {
            assert!(run.source_of(class, "none").ends_with("a.jar"));
        }
        assert_eq!(run.is_archived(class), count > 0, "{class}");
    }
    for class in ["Small", "Second"] {
        assert!(!run.log_of(class, "none").contains(" First source: "), "{class}");
    }
    assert!(run.source_of("First", "out").ends_with("out/"));

    let (_, path) = run.prepare(&["First".to_owned()], "own");
    assert_eq!(path, ["a.jar", "own", "b.jar"].map(|name| book.path(name)));
}

#[test]
#[ignore = "needs a JDK"]
fn an_archive_is_kept_until_it_is_damaged_or_a_jar_changes() {
    let book = Book::new();
    let make_archive = || {
        for _ in 0..LISTED_RUNS {
            assert!(!book.run().is_archived("First"));
        }
        assert!(book.run().is_archived("First"));
        // A spare JVM that cannot start shows that this run makes no archive.
        let (run, mut jvm) = (book.run(), Command::new("java"));
        let launch = Launch { libraries: &["First".to_owned()], folder: Path::new(""), own: &[] };
        run.archives.before_run(&launch, &mut jvm, Command::new(""), &run.workspace);
        assert!(format!("{jvm:?}").contains("SharedArchiveFile"));
    };
    make_archive();

    let kept = book.kept_archives().remove(0);
    let mut bytes = fs::read(&kept).unwrap();
    let middle = bytes.len() / 2;
    bytes[middle] ^= 1;
    fs::write(&kept, bytes).unwrap();
    make_archive();

    book.tool("jar", "-u -f a.jar All.java");
    assert!(!book.run().is_archived("First"));
    assert!(book.kept_archives().is_empty());
}

#[test]
#[ignore = "needs a JDK"]
fn the_number_of_archives_is_limited() {
    let book = Book::new();
    let run = book.run();
    for _ in 0..=LISTED_RUNS {
        run.source_of("First", "none");
    }
    let kept = book.kept_archives().remove(0);
    for number in 1..MOST_ARCHIVES {
        fs::write(kept.with_extension(format!("{number}.jsa")), "").unwrap();
    }
    for _ in 0..=LISTED_RUNS {
        assert!(!run.is_archived("Second"));
    }
    assert!(run.is_archived("First"));
}

#[test]
#[ignore = "needs a JDK"]
fn a_set_is_named_by_the_packages_that_the_jars_have() {
    let book = Book::new();
    let archives = book.run().archives;
    let name = |list: &str| archives.set_name(&Vec::from_iter(list.split(' ').map(str::to_owned)));
    assert_eq!(name("late"), name("lat late shop"));
    assert_ne!(name("late"), name("shop"));
    assert_ne!(name("shop"), name("till"));
}
