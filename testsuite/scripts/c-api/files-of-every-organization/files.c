#include <stdio.h>
#include <string.h>
#include <libcob.h>

static const cob_field_attr text = {COB_TYPE_ALPHANUMERIC, 0, 0, 0, NULL};
static const cob_field_attr digits = {COB_TYPE_NUMERIC_DISPLAY, 2, 0, 0, NULL};
static unsigned char area[6], status[4], number_bytes[2];
static cob_field assign = {0, NULL, &text}, record = {6, area, &text}, number = {2, number_bytes, &digits};
static cob_file *file;
static cob_file_key *keys;

static void describe(const char *name, int organization, int key_count) {
    printf("-- %s\n", name);
    cob_file_malloc(&file, &keys, key_count, 0);
    assign.size = strlen(name);
    assign.data = (unsigned char *)name;
    record.size = sizeof area;
    file->select_name = name;
    file->file_status = status;
    file->assign = &assign;
    file->record = &record;
    file->record_min = file->record_max = sizeof area;
    file->fd = -1;
    file->organization = (unsigned char)organization;
    file->access_mode = key_count ? COB_ACCESS_DYNAMIC : COB_ACCESS_SEQUENTIAL;
}

static void show(const char *verb) { printf("%s %.2s\n", verb, status); }
static void show_read(void) { printf("read %.2s [%.*s]\n", status, status[0] == '0' ? (int)record.size : 0, area); }

static void put(const char *data, int options) {
    record.size = strlen(data);
    memcpy(area, data, record.size);
    cob_write(file, &record, options, NULL, 0);
    show("write");
}

static void reopen(int mode) {
    cob_close(file, NULL, COB_CLOSE_NORMAL, 0);
    cob_open(file, mode, 0, NULL);
    printf("open %.2s in mode %d\n", status, file->open_mode);
}

static void finish(void) {
    cob_close(file, NULL, COB_CLOSE_NORMAL, 1);
    cob_file_free(&file, &keys);
}

static void varying(void) {
    unsigned char copy[2];
    cob_field copied_status = {2, copy, &text};
    describe("varying", COB_ORG_SEQUENTIAL, 0);
    file->record_min = 2;
    cob_read_next(file, NULL, COB_READ_NEXT);
    show("read when closed");
    cob_open(file, COB_OPEN_INPUT, 0, &copied_status);
    printf("open %.2s %d\n", copy, cob_get_global_ptr()->cob_error_file == file);
    cob_open(file, COB_OPEN_OUTPUT, 0, NULL);
    put("abc", 0);
    put("x", 0);
    file->variable_record = &number;
    cob_set_int(&number, 4);
    put("defghi", 0);
    reopen(COB_OPEN_INPUT);
    for (int turn = 0; turn < 3; turn++) {
        cob_read_next(file, NULL, COB_READ_NEXT);
        show_read();
        printf("length %d, exception %x\n", cob_get_int(&number), cob_get_global_ptr()->cob_exception_code);
    }
    cob_close(file, NULL, COB_CLOSE_LOCK, 0);
    cob_open(file, COB_OPEN_INPUT, 0, NULL);
    show("open after lock");
    finish();
}

static int handler(unsigned char *operation, FCD3 *fcd) {
    printf("handler %02X%02X\n", operation[0], operation[1]);
    return EXTFH(operation, fcd);
}

static void lines(void) {
    describe("lines", COB_ORG_LINE_SEQUENTIAL, 0);
    file->record_min = 0;
    cob_open(file, COB_OPEN_OUTPUT, 0, NULL);
    put("one   ", COB_WRITE_BEFORE | COB_WRITE_LINES | 2);
    put("two", COB_WRITE_BEFORE | COB_WRITE_LINES | 1);
    reopen(COB_OPEN_INPUT);
    cob_read(file, NULL, NULL, COB_READ_NEXT);
    show_read();
    cob_close(file, NULL, COB_CLOSE_NORMAL, 0);
    cob_extfh_open(handler, file, COB_OPEN_INPUT, 0, NULL);
    cob_extfh_read_next(handler, file, NULL, COB_READ_NEXT);
    printf("[%.6s]\n", area);
    cob_extfh_close(handler, file, NULL, COB_CLOSE_NORMAL, 0);
    finish();
}

static void relative(void) {
    describe("relative", COB_ORG_RELATIVE, 1);
    keys[0].field = &number;
    cob_open(file, COB_OPEN_OUTPUT, 0, NULL);
    cob_set_int(&number, 5);
    put("fifth ", 0);
    put("again ", 0);
    reopen(COB_OPEN_I_O);
    cob_set_int(&number, 2);
    cob_read(file, &number, NULL, 0);
    show_read();
    cob_start(file, COB_GT, &number, NULL, NULL);
    cob_read_next(file, NULL, COB_READ_NEXT);
    show_read();
    printf("number %d\n", cob_get_int(&number));
    cob_delete(file, NULL);
    show("delete");
    cob_close(file, NULL, COB_CLOSE_NORMAL, 0);
    cob_delete_file(file, NULL);
    show("delete file");
    finish();
}

static void indexed(void) {
    cob_field part = {2, area, &text}, bin = {4, area + 2, &text}, start_of_bin = {1, area + 2, &text};
    int whole, length;
    describe("indexed", COB_ORG_INDEXED, 2);
    keys[0].field = &part;
    keys[1].field = &bin;
    keys[1].offset = 2;
    keys[1].tf_duplicates = 1;
    int found = cob_findkey(file, &start_of_bin, &whole, &length);
    printf("key %d %d %d\n", found, whole, length);
    cob_open(file, COB_OPEN_OUTPUT, 0, NULL);
    put("02east", 0);
    put("01west", 0);
    put("01east", 0);
    reopen(COB_OPEN_I_O);
    memcpy(area, "??w???", 6);
    cob_start(file, COB_EQ, &start_of_bin, NULL, NULL);
    cob_read_next(file, NULL, COB_READ_NEXT);
    show_read();
    memcpy(area, "02????", 6);
    cob_read(file, &part, NULL, 0);
    show_read();
    memcpy(area, "02back", 6);
    cob_rewrite(file, &record, 0, NULL);
    show("rewrite");
    cob_unlock_file(file, NULL);
    cob_commit();
    finish();
}

int main(void) {
    cob_module *module = NULL;
    cob_global *global;
    cob_module_enter(&module, &global, 1);
    varying();
    lines();
    relative();
    indexed();
    cob_module_leave(module);
    cob_module_free(&module);
    return cob_tidy();
}
