AC_INIT([starview], [0.1.0])
AC_CONFIG_AUX_DIR([build-aux])
AC_CONFIG_SRCDIR([src/util/text.h])
AM_INIT_AUTOMAKE([foreign subdir-objects tar-ustar -Wall])
AM_SILENT_RULES([yes])

AC_PROG_CC
AM_PROG_AR
AC_PROG_RANLIB
PKG_PROG_PKG_CONFIG

AC_SEARCH_LIBS([dlopen], [dl])

dnl SV_LOADED_FILE(name): sets sv_file to the file of libNAME among those listed in sv_loaded.
AC_DEFUN([SV_LOADED_FILE],
  [sv_file=$(echo "$sv_loaded" | sed -n "s/^.\(lib$1\.so\.@<:@0-9.@:>@*\) =>.*/\1/p" | sed 1q)])

dnl SV_LIST_LOADED(flags): sets sv_loaded to what a program loads that is linked with these flags.
AC_DEFUN([SV_LIST_LOADED], [
  sv_libs=$LIBS
  LIBS="-Wl,--no-as-needed $1 $LIBS"
  AC_LINK_IFELSE([AC_LANG_PROGRAM()], [sv_loaded=$(ldd ./conftest$EXEEXT 2>/dev/null)])
  LIBS=$sv_libs])

dnl SV_REQUIRE(pkg-config name, Debian package, [list]): all that are missing are named at once.
AC_DEFUN([SV_REQUIRE], [
  AC_MSG_CHECKING([for $1])
  PKG_CHECK_EXISTS([$1],
    [AC_MSG_RESULT([yes]); AS_VAR_APPEND([m4_default([$3], [sv_modules])], [" $1"])],
    [AC_MSG_RESULT([no]); sv_missing="$sv_missing
  $1 (Debian: $2)"])])

SV_REQUIRE([libcurl >= 7.74], [libcurl4-gnutls-dev])
SV_REQUIRE([libxxhash >= 0.8], [libxxhash-dev])
SV_REQUIRE([zlib], [zlib1g-dev])
SV_REQUIRE([raptor2 >= 2.0.15], [libraptor2-dev], [sv_on_demand])
SV_REQUIRE([libpcre2-8], [libpcre2-dev])
SV_REQUIRE([libutf8proc], [libutf8proc-dev])
SV_REQUIRE([nettle], [nettle-dev])
SV_REQUIRE([yajl], [libyajl-dev])
SV_REQUIRE([jansson >= 2.11], [libjansson-dev])
SV_REQUIRE([libxml-2.0], [libxml2-dev], [sv_on_demand])
SV_REQUIRE([sqlite3], [libsqlite3-dev], [sv_on_demand])
SV_REQUIRE([libmicrohttpd >= 0.9.74], [libmicrohttpd-dev])

AC_ARG_WITH([codemirror],
  [AS_HELP_STRING([--with-codemirror=DIR], [where CodeMirror 5 is, for the web page's editor])],
  [], [with_codemirror=/usr/share/javascript/codemirror])
AC_SUBST([CODEMIRROR], [$with_codemirror])
AS_IF([test ! -f "$CODEMIRROR/lib/codemirror.js"], [sv_missing="$sv_missing
  CodeMirror 5 (Debian: libjs-codemirror; or give --with-codemirror=DIR)"])

AS_IF([test -n "$sv_missing"], [AC_MSG_ERROR([these libraries are missing:$sv_missing])])

AC_ARG_WITH([postgresql],
  [AS_HELP_STRING([--without-postgresql], [leave out PostgreSQL as a source for rml])],
  [], [with_postgresql=check])
AS_IF([test "$with_postgresql" != no], [
  PKG_CHECK_EXISTS([libpq],
    [sv_on_demand="$sv_on_demand libpq"
     AC_DEFINE([SV_HAVE_POSTGRESQL], [1], [Whether rml can read PostgreSQL])],
    [AS_IF([test "$with_postgresql" = yes],
       [AC_MSG_ERROR([libpq (Debian: libpq-dev) is missing])],
       [AC_MSG_WARN([libpq (Debian: libpq-dev) is missing, so rml will not read PostgreSQL])])])])

PKG_CHECK_MODULES([DEPS], [$sv_modules])

dnl These are not linked but loaded on demand (src/util/library.h), by the names of their files.
PKG_CHECK_MODULES([ON_DEMAND], [$sv_on_demand])
SV_LIST_LOADED([$ON_DEMAND_LIBS])
m4_foreach_w([name], [raptor2 xml2 sqlite3 pq], [
  SV_LOADED_FILE(name)
  AC_DEFINE_UNQUOTED([SV_LIB]m4_toupper(name)[_FILE], ["${sv_file:-lib]name[.so}"])])

dnl A short query's time is mostly the dynamic loader's, which looks for each symbol in some forty
dnl libraries in turn. So those that have the most symbols to find are put first, if they would be
dnl loaded anyway.
AC_MSG_CHECKING([which libraries to load first])
SV_LIST_LOADED([$DEPS_LIBS])
for sv_name in crypto c gnutls nettle unistring; do
  SV_LOADED_FILE([$sv_name])
  LIBS="-l:$sv_file $sv_libs"
  AS_IF([test -n "$sv_file"],
    [AC_LINK_IFELSE([AC_LANG_PROGRAM()], [sv_first="$sv_first -l:$sv_file"])])
done
LIBS=$sv_libs
AC_MSG_RESULT([${sv_first:-none}])
AC_SUBST([FIRST_LIBS], [${sv_first:+"-Wl,--no-as-needed$sv_first -Wl,--as-needed"}])

PKG_CHECK_MODULES([CMOCKA], [cmocka], [have_cmocka=yes], [have_cmocka=no])
AM_CONDITIONAL([HAVE_CMOCKA], [test "$have_cmocka" = yes])

AC_CONFIG_FILES([Makefile])
AC_OUTPUT
