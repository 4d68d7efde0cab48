#include <stdio.h>
#include <libcob.h>

int skip(cob_file *file) {
    cob_read_next(file, NULL, COB_READ_NEXT);
    printf("%s %d %d %.2s\n", file->select_name, file->organization, file->open_mode, file->file_status);
    return 0;
}
