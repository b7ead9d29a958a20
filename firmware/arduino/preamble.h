/* Some boards' cores, Adafruit's for the nRF52 among them, compile everything with -Ofast, and a
 * library cannot choose its flags. With GCC for ARM this takes that back for the one file. For x86
 * it would not be enough, as comparisons there go on ignoring NaN. */
#if defined(__GNUC__) && !defined(__clang__) && defined(__arm__) && defined(__FAST_MATH__)
#pragma GCC optimize("no-fast-math")
#endif
