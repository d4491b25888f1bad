@echo off
rem Runs zloop. ZLOOP_CLASSPATH adds jars with models of your own; ZLOOP_JAVA_OPTS adds options for the JVM.
rem This script has run under Wine, but not on Windows.
setlocal
set "ZLOOP_JARS=%~dp0..\lib"
if not exist "%ZLOOP_JARS%\launcher\jvm.options" goto moved
set "ZLOOP_JAVA=java"
if defined JAVA_HOME set "ZLOOP_JAVA=%JAVA_HOME:"=%\bin\java"

rem No Java before 17 has this option.
"%ZLOOP_JAVA%" --enable-native-access=ALL-UNNAMED -version >nul 2>&1
if not "%errorlevel%"=="0" goto unfit

set "ZLOOP_PATH=%ZLOOP_JARS%\*"
if defined ZLOOP_CLASSPATH set "ZLOOP_PATH=%ZLOOP_PATH%;%ZLOOP_CLASSPATH:"=%"
rem A backslash at the end would escape the closing quote.
if "%ZLOOP_PATH:~-1%"=="\" set "ZLOOP_PATH=%ZLOOP_PATH%."
"%ZLOOP_JAVA%" "@%ZLOOP_JARS%\launcher\jvm.options" %ZLOOP_JAVA_OPTS% -cp "%ZLOOP_PATH%" dev.zloop.cli.internal.Main %*
exit /b %errorlevel%

:moved
echo zloop: found no lib folder beside this script; put its bin folder on PATH instead of copying it 1>&2
exit /b 2

:unfit
echo zloop: Java 17 or later is needed, but "%ZLOOP_JAVA%" is missing or older; install it, or set JAVA_HOME 1>&2
exit /b 2
