/* Marks the calls between a module and the page's scripts. */
#ifndef WEB_LINKAGE_H
#define WEB_LINKAGE_H

#ifdef __wasm__
#define IMPORTED(name) __attribute__((import_module("page"), import_name(#name))) name
#define EXPORTED(name) __attribute__((export_name(#name))) name
#else
#define IMPORTED(name) name
#define EXPORTED(name) name
#endif

#endif
