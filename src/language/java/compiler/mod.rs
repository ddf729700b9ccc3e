//! One long-lived JVM compiles every snippet, and a fresh one runs each.

mod helpers;
mod launch;
mod modules;

use super::archive::ClassArchives;
use super::jdk::Jdk;
use super::libraries::{self, Libraries};
use super::maven::Maven;
use super::server::{Answer, Request, Server, joined};
use super::trace::call_sites;
use super::{Java, PREVIEW, messages};
use crate::diagnostic::Failure;
use crate::language::program::{Fault, Program, Start};
use crate::language::toolchain::process::Finished;
use crate::language::toolchain::results::{Compiled, Crash};
use crate::language::toolchain::{
    Toolchain, Workspace, check_machine, create_folder, write_sources,
};
use crate::language::trace::Instrumented;
use foldhash::HashSet;
use helpers::TestRunner;
use modules::{modules_of, names_of};
use std::path::{Path, PathBuf};
use std::process::{Command, ExitStatus};
use std::sync::{Mutex, OnceLock, PoisonError};

/// The folders within a snippet's own.
const SOURCES: &str = "src";
const CLASSES: &str = "classes";
const MODULES: &str = "modules";

/// Each of the lazy parts is made once, when a program first needs it.
pub(super) struct Javac<'a> {
    java: &'a Java,
    jdk: Jdk,
    label: String,
    workspace: &'a Workspace<'a>,
    /// Started again after a snippet has brought it down.
    server: Mutex<Option<Server>>,
    top_level_names: HashSet<String>,
    libraries: OnceLock<Result<Libraries, Failure>>,
    /// The folder of the project's classes; `None` if it has no sources, or they do not compile.
    project: OnceLock<Result<Option<PathBuf>, Failure>>,
    test_runner: OnceLock<Result<TestRunner, Failure>>,
    /// The folder of the classes that rewrite a traced program.
    rewriter: OnceLock<Result<PathBuf, Failure>>,
    archives: OnceLock<Option<ClassArchives>>,
    /// Tests may have one more jar on their class path, that of JUnit's launcher.
    archives_for_tests: OnceLock<Option<ClassArchives>>,
}

impl<'a> Javac<'a> {
    pub(super) fn new(java: &'a Java, jdk: Jdk, workspace: &'a Workspace<'a>) -> Self {
        Self {
            java,
            label: format!("javac {}", jdk.version),
            jdk,
            workspace,
            server: Mutex::new(None),
            top_level_names: libraries::top_level_names(java, &workspace.book),
            libraries: OnceLock::new(),
            project: OnceLock::new(),
            test_runner: OnceLock::new(),
            rewriter: OnceLock::new(),
            archives: OnceLock::new(),
            archives_for_tests: OnceLock::new(),
        }
    }

    fn ask(&self, request: &Request, folder: &Path) -> Result<Answer, Failure> {
        let mut slot = self.server.lock().unwrap_or_else(PoisonError::into_inner);
        let mut server = match slot.take() {
            Some(server) => server,
            None => {
                let root = self.workspace.scratch()?;
                Server::start(self.jvm(root), root, self.workspace.limits.compile_time())?
            }
        };
        let answer = server.compile(request, folder)?;
        if matches!(answer, Answer::Compiled | Answer::Rejected(_)) {
            *slot = Some(server);
        }
        Ok(answer)
    }

    fn maven(&self) -> Option<Maven<'_>> {
        Some(Maven { pom: self.java.pom.as_ref()?, jdk: &self.jdk, workspace: self.workspace })
    }

    fn needs_libraries(&self, program: &Program) -> bool {
        libraries::are_needed(self.java, program, &self.top_level_names)
    }

    fn libraries(&self) -> Result<&Libraries, Failure> {
        let resolved = self
            .libraries
            .get_or_init(|| Libraries::resolve(self.java, self.maven(), self.workspace));
        resolved.as_ref().map_err(Failure::clone)
    }

    /// What `program` is compiled and run against.
    fn classpath(&self, program: &Program) -> Result<Vec<PathBuf>, Failure> {
        if !self.needs_libraries(program) {
            return Ok(Vec::new());
        }
        Ok(self.project()?.into_iter().chain(self.libraries()?.classpath.iter().cloned()).collect())
    }

    fn project(&self) -> Result<Option<PathBuf>, Failure> {
        self.project.get_or_init(|| self.compile_project()).clone()
    }

    fn compile_project(&self) -> Result<Option<PathBuf>, Failure> {
        let Libraries { classpath, sources, .. } = self.libraries()?;
        if sources.is_empty() {
            return Ok(None);
        }
        (self.workspace.announce)("Compiling", "the project's Java sources");
        let folder = self.workspace.new_folder("java-project")?;
        let mut request = Request::new(self.java.release, &folder.join(CLASSES))?;
        request.path_option("--class-path", classpath)?;
        // Libraries such as Jackson read the names of parameters.
        request.option("-parameters");
        for file in sources {
            request.file(file);
        }
        let is_compiled = matches!(self.ask(&request, &folder)?, Answer::Compiled);
        Ok(Some(folder.join(CLASSES)).filter(|_| is_compiled))
    }

    /// A request with the options that every file of `program` shares.
    fn request(&self, program: &Program, out: &Path) -> Result<Request, Failure> {
        let mut request = Request::new(self.release_of(program), out)?;
        if program.fence.has_option(PREVIEW) {
            request.option("--enable-preview");
        }
        Ok(request)
    }

    /// A JDK has only the preview features of its own release.
    fn release_of(&self, program: &Program) -> u16 {
        if program.fence.has_option(PREVIEW) { self.jdk.version } else { program.version }
    }

    /// The program's modules are compiled first, and its other files against them.
    fn requests(
        &self,
        program: &Program,
        folder: &Path,
        paths: &[PathBuf],
    ) -> Result<Vec<Request>, Failure> {
        let classpath = self.classpath(program)?;
        let modules = modules_of(program);
        let mut in_modules = None;
        let mut others = self.request(program, &folder.join(CLASSES))?;
        others.path_option("--class-path", &classpath)?;
        if self.needs_libraries(program) && self.project()?.is_none() {
            // The project does not compile as a whole, so only the blocks that reach a fault fail.
            others.path_option("--source-path", &self.java.sourcepath)?;
        }
        if !modules.is_empty() {
            others.path_option("--module-path", &[folder.join(MODULES)])?;
            others.option(&format!("--add-modules={}", names_of(&modules)));
            let request = in_modules.insert(self.request(program, &folder.join(MODULES))?);
            if self.needs_libraries(program) {
                request.path_option("--module-path", &self.libraries()?.classpath)?;
            }
        }
        for (file, path) in program.files.iter().zip(paths) {
            let is_generated = path.is_relative();
            let module = modules
                .iter()
                .find(|module| !is_generated && file.name.starts_with(&module.folder));
            match (module, &mut in_modules) {
                (Some(module), Some(request)) => {
                    if path.ends_with("module-info.java")
                        && let Some(root) = path.parent()
                    {
                        request.option("--module-source-path");
                        request.option(&format!("{}={}", module.name, root.display()));
                    }
                    request.file(path);
                }
                _ if is_generated => others.launched_file(&folder.join(SOURCES).join(path)),
                _ => others.file(path),
            }
        }
        Ok(in_modules.into_iter().chain([others]).filter(Request::has_files).collect())
    }
}

impl Toolchain for Javac<'_> {
    fn label(&self) -> &str {
        &self.label
    }

    fn inputs(&self, program: &Program) -> Result<String, Failure> {
        let libraries = if self.needs_libraries(program) { &self.libraries()?.digest } else { "" };
        Ok(format!("{} {libraries}", self.jdk.build))
    }

    fn compile(&self, program: &Program, folder: &Path) -> Result<Compiled, Failure> {
        let sources = folder.join(SOURCES);
        create_folder(&sources)?;
        write_sources(program, &sources)?;
        let paths = paths_in_messages(program, &sources);
        for request in self.requests(program, folder, &paths)? {
            match self.ask(&request, folder)? {
                Answer::Compiled => {}
                Answer::OutOfTime => return Ok(Compiled::OutOfTime),
                Answer::Crashed(words) => {
                    check_machine(&words, program)?;
                    return Ok(Compiled::Crashed(words));
                }
                Answer::Rejected(words) => {
                    check_machine(&words, program)?;
                    return messages::rejection(&words, program, &paths, self.java.has_libraries());
                }
            }
        }
        Ok(Compiled::Accepted)
    }

    fn finish_instrumenting(
        &self,
        instrumented: &Instrumented,
        folder: &Path,
    ) -> Result<Option<Fault>, Failure> {
        if instrumented.libraries.is_empty() {
            return Ok(None);
        }
        if let Some(fault) = call_sites::obstacle(instrumented, self.jdk.version) {
            return Ok(Some(fault));
        }
        let rewriter = self.rewriter.get_or_init(|| self.compile_rewriter()).clone()?;
        let mut classpath = vec![rewriter, folder.join(CLASSES)];
        classpath.extend(self.classpath(&instrumented.program)?);
        let mut jvm = self.jvm(folder);
        jvm.arg("-cp").arg(joined(&classpath)?);
        call_sites::rewrite(instrumented, &folder.join(CLASSES), jvm, &self.workspace.limits)
    }

    fn command(
        &self,
        program: &Program,
        start: &Start,
        folder: &Path,
        working_folder: &Path,
    ) -> Result<Command, Failure> {
        self.launch(program, start, folder, working_folder)
    }

    fn after_run(&self, program: &Program, folder: &Path) {
        for archives in [&self.archives, &self.archives_for_tests] {
            if let Some(Some(archives)) = archives.get() {
                archives.after_run(&program.libraries, folder);
            }
        }
    }

    fn examine(
        &self,
        program: &Program,
        start: &Start,
        status: ExitStatus,
        run: &mut Finished,
    ) -> Result<Option<Crash>, Failure> {
        messages::crash(program, start.kind, status, run)
    }
}

/// How javac names each file: a generated one by its name alone, and any other by its full path.
fn paths_in_messages(program: &Program, sources: &Path) -> Vec<PathBuf> {
    if let Some(file) = &program.project_file {
        return vec![crate::language::settings::normalised(&file.source.path)];
    }
    let mut paths = Vec::new();
    for file in &program.files {
        paths.push(if file.is_generated {
            PathBuf::from(&file.name)
        } else {
            sources.join(&file.name)
        });
    }
    paths
}
