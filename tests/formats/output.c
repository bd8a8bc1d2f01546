#include "formats/common/io/output.h"
#include "formats/common/io/destination.h"
#include "tests/support/support.h"
#include <dirent.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>
#include <zlib.h>

static char folder[] = "/tmp/mdspline-output-XXXXXX";
static char noise[300000];

static void enter_folder(void) {
    cr_assert(mkdtemp(folder) && chdir(folder) == 0);
    uint64_t seed = 1;
    for (size_t i = 0; i + 1 < sizeof noise; i++) {
        noise[i] = (char)random_integer(&seed, ' ', '~');
    }
}

static void remove_folder(void) {
    char command[64];
    snprintf(command, sizeof command, "rm -r %s", folder);
    cr_assert_eq(system(command), 0);
}

TestSuite(output, .init = enter_folder, .fini = remove_folder);

static mds_status write_file(const char *path, const char *text, bool gzip, mds_error *error) {
    mdsi_output output;
    mds_status status = mdsi_output_open(&output, path, gzip, error);
    if (status == MDS_OK) {
        mdsi_output_text(&output, text);
        status = mdsi_output_commit(&output, NULL, NULL, error);
        mdsi_output_free(&output);
    }
    return status;
}

/* The file holds `text`, gzipped or not, and the folder holds `count` names. */
static void assert_left(const char *path, const char *text, int count) {
    static char found[sizeof noise + 1];
    gzFile file = gzopen(path, "rb");
    const int size = gzread(file, found, sizeof found);
    cr_assert(gzclose(file) == Z_OK && size == (int)strlen(text) && !memcmp(found, text, size));
    DIR *listing = opendir(".");
    while (readdir(listing)) {
        count--;
    }
    closedir(listing);
    cr_assert_eq(count, -2);
}

static mode_t mode_of(const char *path) {
    struct stat facts;
    cr_assert_eq(lstat(path, &facts), 0);
    return facts.st_mode;
}

Test(output, memory_gets_all_that_was_written) {
    mdsi_output output;
    char *bytes = NULL;
    size_t size = 0;
    assert_ok(mdsi_output_open(&output, NULL, false, &error));
    mdsi_output_text(&output, noise);
    mdsi_output_number(&output, 2);
    mdsi_output_char(&output, ' ');
    mdsi_output_real(&output, 2);
    mdsi_output_integer(&output, -7);
    assert_ok(mdsi_output_commit(&output, &bytes, &size, &error));
    mdsi_output_free(&output);
    cr_assert(size == strlen(noise) + 7 && memcmp(bytes, noise, strlen(noise)) == 0);
    cr_assert_str_eq(bytes + strlen(noise), "2 2.0-7");
    free(bytes);
}

Test(output, gzip_is_read_by_zlib_and_has_no_name_or_date) {
    assert_ok(write_file("a.gz", noise, true, &error));
    assert_left("a.gz", noise, 1);
    char header[8];
    const int file = open("a.gz", O_RDONLY);
    cr_assert(read(file, header, 8) == 8 && memcmp(header, "\x1F\x8B\x08\0\0\0\0\0", 8) == 0);
    close(file);
}

Test(output, a_new_file_follows_the_umask_and_an_old_one_keeps_its_mode) {
    umask(027);
    assert_ok(write_file("a", "old", false, &error));
    cr_assert_eq(mode_of("a") & 0777, 0640);
    chmod("a", 0604);
    assert_ok(write_file("a", "new", false, &error));
    cr_assert_eq(mode_of("a") & 0777, 0604);
    assert_left("a", "new", 1);
}

Test(output, links_are_followed_even_to_a_file_that_is_not_there_yet) {
    cr_assert(mkdir("sub", 0700) == 0 && symlink("../a", "sub/link") == 0);
    assert_ok(write_file("sub/link", "old", false, &error));
    assert_ok(write_file("sub/link", "new", false, &error));
    cr_assert(S_ISLNK(mode_of("sub/link")));
    assert_left("a", "new", 2);
}

Test(output, a_path_that_cannot_be_written_is_refused_at_once) {
    mdsi_output output;
    cr_assert_eq(symlink("loop", "loop"), 0);
    assert_fails(mdsi_output_open(&output, "loop", false, &error), MDS_ERROR_IO, "symbolic links");
    assert_fails(mdsi_output_open(&output, "no/a", true, &error), MDS_ERROR_IO, "No such file");
    assert_fails(mdsi_output_open(&output, "", false, &error), MDS_ERROR_IO, "No such file");
    assert_fails(mdsi_output_open(&output, ".", false, &error), MDS_ERROR_IO, "Is a directory");
    assert_fails(mdsi_output_open(&output, noise, false, &error), MDS_ERROR_IO, "too long");
}

Test(output, a_fifo_is_written_and_not_replaced) {
    cr_assert_eq(mkfifo("fifo", 0600), 0);
    const int reader = open("fifo", O_RDONLY | O_NONBLOCK);
    assert_ok(write_file("fifo", "through", false, &error));
    char text[16] = {0};
    cr_assert(read(reader, text, sizeof text) == 7 && S_ISFIFO(mode_of("fifo")));
    close(reader);
}

Test(output, a_named_descriptor_is_appended_to) {
    assert_ok(write_file("log", "first ", false, &error));
    cr_assert_eq(dup2(open("log", O_WRONLY | O_APPEND), 50), 50);
    assert_ok(write_file("/dev/fd/50", "second", false, &error));
    assert_left("log", "first second", 1);
}

Test(output, a_full_disk_leaves_the_old_file_alone) {
    assert_ok(write_file("a", "old", false, &error));
    struct rlimit before;
    getrlimit(RLIMIT_FSIZE, &before);
    signal(SIGXFSZ, SIG_IGN);
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){100000, before.rlim_max});
    assert_fails(write_file("a", noise, false, &error), MDS_ERROR_IO, "too large");
    assert_fails(write_file("b", noise, true, &error), MDS_ERROR_IO, "too large");
    setrlimit(RLIMIT_FSIZE, &before);
    assert_left("a", "old", 1);
    assert_fails(write_file("/dev/full", "x", false, &error), MDS_ERROR_IO, "No space left");
}

Test(output, a_closed_pipe_is_an_error) {
    int ends[2];
    signal(SIGPIPE, SIG_IGN);
    cr_assert(pipe(ends) == 0 && close(ends[0]) == 0 && dup2(ends[1], STDOUT_FILENO) >= 0);
    assert_fails(write_file("-", "x", false, &error), MDS_ERROR_IO, "Broken pipe");
}

Test(output, a_kill_while_writing_leaves_the_old_file_alone) {
    assert_ok(write_file("a", "old", false, &error));
    const pid_t child = fork();
    if (child == 0) {
        mdsi_output output;
        if (mdsi_output_open(&output, "a", false, NULL) == MDS_OK) {
            mdsi_output_text(&output, noise);
            raise(SIGKILL);
        }
        _exit(0);
    }
    int status = 0;
    cr_assert(waitpid(child, &status, 0) == child && WIFSIGNALED(status));
    assert_left("a", "old", 1);
}

Test(output, without_o_tmpfile_a_file_is_still_nameless_until_it_is_whole) {
    assert_ok(write_file("a", "old", false, &error));
    mdsi_destination destination = {.target = strdup("a"), .replaces = true};
    cr_assert_eq(mdsi_open_unlinked("a", &destination.descriptor), 0);
    cr_assert_eq(write(destination.descriptor, noise, strlen(noise)), (ssize_t)strlen(noise));
    fchmod(destination.descriptor, 0604);
    assert_left("a", "old", 1);
    cr_assert_eq(mdsi_destination_commit(&destination), 0);
    mdsi_destination_close(&destination);
    assert_left("a", noise, 1);
    cr_assert_eq(mode_of("a") & 0777, 0604);
}
