/* The external file handler. */

#ifndef FERROCOB_EXTFH_H
#define FERROCOB_EXTFH_H

#include "item.h"

COB_BEGIN_FUNCTIONS

/* Numbers in these structures are big-endian. */
#define LDCOMPX2(bytes) ((unsigned)cob_get_u64_compx(bytes, 2))
#define LDCOMPX4(bytes) ((unsigned)cob_get_u64_compx(bytes, 4))
#define LDCOMPX8(bytes) cob_get_u64_compx(bytes, 8)
#define STCOMPX2(value, bytes) cob_put_u64_compx((cob_u64_t)(value), bytes, 2)
#define STCOMPX4(value, bytes) cob_put_u64_compx((cob_u64_t)(value), bytes, 4)
#define STCOMPX8(value, bytes) cob_put_u64_compx((cob_u64_t)(value), bytes, 8)

/* The same for little-endian ones. */
#define LDBINLE2(bytes) ((unsigned)cob_get_u64_comp5(bytes, 2))
#define LDBINLE4(bytes) ((unsigned)cob_get_u64_comp5(bytes, 4))
#define STBINLE2(value, bytes) cob_put_u64_comp5((cob_u64_t)(value), bytes, 2)
#define STBINLE4(value, bytes) cob_put_u64_comp5((cob_u64_t)(value), bytes, 4)
#define LSUCHAR(bytes) ((unsigned char *)(bytes))

#define MF_MAXKEYS 64

/* One part of a key. */
typedef struct {
    unsigned char desc;
    unsigned char type;
    unsigned char pos[4];
    unsigned char len[4];
} EXTKEY;

typedef struct {
    unsigned char count[2];  /* of its parts */
    unsigned char offset[2]; /* from the start of the KDB to its first part */
    unsigned char keyFlags;
    unsigned char compFlags;
    unsigned char sparse; /* the character of SUPPRESS WHEN */
    unsigned char reserved[9];
} KDB_KEY;

#define KEY_SPARSE 0x02
#define KEY_PRIMARY 0x10
#define KEY_DUPS 0x40
/* compFlags */
#define KEY_COMP_DUPS 0x01
#define KEY_COMP_LEADING 0x02
#define KEY_COMP_TRAILING 0x04

/* The key definition block of an indexed file. */
typedef struct {
    unsigned char kdbLen[2];
    char filler[4];
    unsigned char nkeys[2];
    char filler2[6];
    KDB_KEY key[MF_MAXKEYS];
} KDB;

/* Its part before the keys. */
typedef struct {
    unsigned char kdbLen[2];
    char filler[4];
    unsigned char nkeys[2];
    char filler2[6];
} KDB_GLOBAL;

#define MF_MAXKEYAREA (sizeof(KDB) + MF_MAXKEYS * sizeof(EXTKEY))

/* The file control description, as the copybook xfhfcd3 has it. */
typedef struct __fcd3 {
    unsigned char fileStatus[2];
    unsigned char fcdLen[2];
    unsigned char fcdVer;
    unsigned char fileOrg;
    unsigned char accessFlags;
    unsigned char openMode;
    unsigned char recordMode;
    unsigned char fileFormat, deviceFlag, lockAction, compType, blocking, idxCacheSz, percent, blockSize;
    unsigned char flags1, flags2, mvsFlags, fstatusType;
    unsigned char otherFlags;
    unsigned char transLog, lockTypes, fsFlags, confFlags, miscFlags, confFlags2;
    unsigned char lockMode;
    unsigned char fsv2Flags, idxCacheArea, fcdInternal1, fcdInternal2;
    char res3[14];
    unsigned char gcFlags;
    unsigned char nlsId[2], fsv2FileId[2], retryOpenCount[2];
    unsigned char fnameLen[2];
    unsigned char idxNameLen[2], retryCount[2];
    unsigned char refKey[2];    /* the key of reference; 0 is the prime key */
    unsigned char lineCount[2]; /* of ADVANCING */
    unsigned char useFiles, giveFiles;
    unsigned char effKeyLen[2]; /* the bytes of the key that START compares; 0 for all */
    char res5[14];
    unsigned char eop[2];
    unsigned char opt[4];
    unsigned char curRecLen[4];
    unsigned char minRecLen[4];
    unsigned char maxRecLen[4];
    unsigned char fsv2SessionId[4];
    char res6[24];
    unsigned char relByteAdrs[8];
    unsigned char maxRelKey[8];
    unsigned char relKey[8];
    void *fileHandle; /* the handler's own; NULL before OPEN */
    unsigned char *recPtr;
    char *fnamePtr;
    char *idxNamePtr;
    KDB *kdbPtr;
    void *colPtr;
    void *fileDef;
    void *dfSortPtr;
} FCD3;

#define FCD_VER_64Bit 1

/* fileOrg */
#define ORG_LINE_SEQ 0
#define ORG_SEQ 1
#define ORG_INDEXED 2
#define ORG_RELATIVE 3
#define ORG_DETERMINE 255
/* accessFlags */
#define ACCESS_SEQ 0
#define ACCESS_DUP_PRIME 1
#define ACCESS_RANDOM 4
#define ACCESS_DYNAMIC 8
#define ACCESS_USER_STAT 0x80
/* openMode */
#define OPEN_INPUT 0
#define OPEN_OUTPUT 1
#define OPEN_IO 2
#define OPEN_EXTEND 3
#define OPEN_NOT_OPEN 128
/* recordMode */
#define REC_MODE_FIXED 0
#define REC_MODE_VARIABLE 1
/* otherFlags */
#define OTH_LINE_ADVANCE 0x01
#define OTH_MULTI_REEL 0x02
#define OTH_NODETECTLOCK 0x04
#define OTH_DOLSREAD 0x08
#define OTH_EXTERNAL 0x10
#define OTH_NOT_OPTIONAL 0x20
#define OTH_OPTIONAL 0x80
/* lockMode */
#define FCD_LOCK_EXCL_LOCK 0x01
#define FCD_LOCK_AUTO_LOCK 0x02
#define FCD_LOCK_MANU_LOCK 0x04
#define FCD_LOCK_RETRY_LOCK 0x08
#define FCD_LOCK_SKIP 0x10
#define FCD_LOCK_RETRY_OPEN 0x20
#define FCD_LOCK_WRITE 0x40
#define FCD_LOCK_MULTI 0x80

/* fileFormat, fstatusType, confFlags, confFlags2 and gcFlags, for a handler of one's own */
#define MF_FF_DEFAULT 0
#define MF_FF_CISAM 1
#define MF_FF_LEVELII 2
#define MF_FF_COBOL 3
#define MF_FF_IDX4 4
#define MF_FF_IDX8 8
#define MF_FST_COBOL85 0x80
#define MF_FST_NoSpaceFill 0x40
#define MF_FST_NoStripSpaces 0x20
#define MF_FST_NoExpandtabs 0x10
#define MF_FST_LsRecLF 0x08
#define MF_FST_InsertTabs 0x04
#define MF_FST_InsertNulls 0x02
#define MF_FST_CRdelim 0x01
#define MF_CF_WRTHRU 0x80
#define MF_CF_RELADRS 0x40
#define MF_CF_UPPTR 0x20
#define MF_CF_REC64 0x10
#define MF_CF2_EBCDIC 0x80
#define MF_CF2_AFTER_ADV 0x40
#define MF_CF2_BEFORE_ADV 0x20
#define MF_CF2_ADV 0x10
#define MF_CF2_IGN_MIN_LEN 0x08
#define MF_CALLFH_GNUCOBOL 0x80
#define MF_CALLFH_BYPASS 0x40
#define MF_CALLFH_TRACE 0x20
#define MF_CALLFH_STATS 0x10
/* The two characters of fileStatus */
#define S1_SUCCESS '0'
#define S1_AT_END '1'
#define S1_INVALID_KEY '2'
#define S1_PERMANENT_ERROR '3'
#define S1_LOGIC_ERROR '4'
#define S1_RUN_TIME_ERROR '9'
#define S2_NO_INFO '0'
#define S2_DUPLICATE '2'
#define S2_REC_LENGTH '4'
#define S2_FILE_MISSING '5'
#define S2_REEL_UNIT '7'
#define S2_AT_END '0'
#define S2_KEY_LENGTH '4'
#define S2_SEQ_ERROR '1'
#define S2_DUPLICATE_ERROR '2'
#define S2_NO_FIND '3'
#define S2_BOUNDARY_ERROR '4'
#define S2_OPEN_ERROR '7'
#define S2_OPEN_LOCK '8'
#define S2_ATTR_CONFLICT '9'
#define S2_ALREADY_OPEN '1'
#define S2_ALREADY_CLOSED '2'
#define S2_NO_READ '3'
#define S2_NO_NEXT '6'
#define S2_NOT_INPUT '7'
#define S2_NOT_OUTPUT '8'
#define S2_NOT_OUTPUT2 '9'

/* The operations. EXTFH takes one as two bytes, the high one first. */
#define OP_GETINFO 0x0006
#define OP_CRE8_INDEX 0x0007
#define OP_FLUSH 0x000C
#define OP_UNLOCK_REC 0x000F
#define OP_OPEN_INPUT 0xFA00
#define OP_OPEN_OUTPUT 0xFA01
#define OP_OPEN_IO 0xFA02
#define OP_OPEN_EXTEND 0xFA03
#define OP_OPEN_INPUT_NOREWIND 0xFA04
#define OP_OPEN_OUTPUT_NOREWIND 0xFA05
#define OP_OPEN_INPUT_REVERSED 0xFA08
#define OP_CLOSE 0xFA80
#define OP_CLOSE_LOCK 0xFA81
#define OP_CLOSE_NO_REWIND 0xFA82
#define OP_CLOSE_REEL 0xFA84
#define OP_CLOSE_REMOVE 0xFA85
#define OP_CLOSE_NOREWIND 0xFA86
#define OP_READ_SEQ 0xFAF5
#define OP_READ_SEQ_NO_LOCK 0xFA8D
#define OP_READ_SEQ_LOCK 0xFAD8
#define OP_READ_SEQ_KEPT_LOCK 0xFAD9
#define OP_READ_PREV 0xFAF9
#define OP_READ_PREV_NO_LOCK 0xFA8C
#define OP_READ_PREV_LOCK 0xFADE
#define OP_READ_PREV_KEPT_LOCK 0xFADF
#define OP_READ_RAN 0xFAF6
#define OP_READ_RAN_NO_LOCK 0xFA8E
#define OP_READ_RAN_LOCK 0xFADA
#define OP_READ_RAN_KEPT_LOCK 0xFADB
#define OP_READ_DIR 0xFAC9
#define OP_READ_DIR_NO_LOCK 0xFA8F
#define OP_READ_DIR_LOCK 0xFAD6
#define OP_READ_DIR_KEPT_LOCK 0xFAD7
#define OP_READ_POSITION 0xFAF1
#define OP_STEP_NEXT 0xFACA
#define OP_STEP_NEXT_NO_LOCK 0xFA90
#define OP_STEP_NEXT_LOCK 0xFAD4
#define OP_STEP_NEXT_KEPT_LOCK 0xFAD5
#define OP_STEP_FIRST 0xFACC
#define OP_STEP_FIRST_NO_LOCK 0xFA92
#define OP_STEP_FIRST_LOCK 0xFAD0
#define OP_STEP_FIRST_KEPT_LOCK 0xFAD1
#define OP_WRITE 0xFAF3
#define OP_WRITE_BEFORE 0xFAE1
#define OP_WRITE_AFTER 0xFAE2
#define OP_WRITE_BEFORE_TAB 0xFAE3
#define OP_WRITE_AFTER_TAB 0xFAE4
#define OP_WRITE_BEFORE_PAGE 0xFAE5
#define OP_WRITE_AFTER_PAGE 0xFAE6
#define OP_REWRITE 0xFAF4
#define OP_START_EQ 0xFAE8
#define OP_START_EQ_ANY 0xFAE9
#define OP_START_GT 0xFAEA
#define OP_START_GE 0xFAEB
#define OP_START_LA 0xFAEC
#define OP_START_FI 0xFAED
#define OP_START_LT 0xFAFE
#define OP_START_LE 0xFAFF
#define OP_DELETE 0xFAF7
#define OP_DELETE_FILE 0xFAF8
#define OP_UNLOCK 0xFA0E
#define OP_COMMIT 0xFADC
#define OP_ROLLBACK 0xFADD

/* Carries out an operation, and sets the status in the FCD. Returns 0, or the status if that is no success. */
int EXTFH(unsigned char *operation, FCD3 *fcd);
int cob_sys_extfh(const void *operation, void *fcd);

COB_END_FUNCTIONS

#endif
