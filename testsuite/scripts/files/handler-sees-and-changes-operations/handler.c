#include <libcob.h>

int watch(unsigned char *operation, FCD3 *fcd) {
    if (LDCOMPX2(operation) == OP_DELETE) {
        fcd->fileStatus[0] = '3', fcd->fileStatus[1] = '7';
        return 1;
    }
    int result = EXTFH(operation, fcd);
    printf("%04X %.*s: %.2s\n", LDCOMPX2(operation), (int)LDCOMPX2(fcd->fnameLen), fcd->fnamePtr, fcd->fileStatus);
    return result;
}

static int run(unsigned code, FCD3 *fcd) {
    unsigned char operation[2];
    STCOMPX2(code, operation);
    return EXTFH(operation, fcd);
}

int list(void) {
    static FCD3 fcd;
    static KDB keys;
    unsigned char record[6];
    fcd.fcdVer = FCD_VER_64Bit;
    fcd.fnamePtr = "stock", fcd.recPtr = record, fcd.kdbPtr = &keys;
    STCOMPX2(5, fcd.fnameLen);
    STCOMPX2(sizeof keys, keys.kdbLen);
    run(OP_GETINFO, &fcd);
    printf("%u keys in %u bytes\n", LDCOMPX2(keys.nkeys), LDCOMPX4(fcd.maxRecLen));
    run(OP_OPEN_INPUT, &fcd);
    while (run(OP_READ_SEQ, &fcd) == 0)
        printf("%.6s\n", record);
    return run(OP_CLOSE, &fcd);
}
