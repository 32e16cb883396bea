@echo off
rem Installs Rulie for this user, with the Node in this folder. Arguments go to "rulie install".
setlocal
if exist "%~dp0app\runtime\bin\node.exe" goto install
echo Unpack the whole archive first: right-click it and choose "Extract All".
set "RULIE_EXIT=1"
goto end

:install
"%~dp0app\runtime\bin\node.exe" "%~dp0app\host\rulie.js" install %*
set "RULIE_EXIT=%errorlevel%"

:end
rem After a double click, the window would close before the next steps can be read.
if "%~1"=="" pause
exit /b %RULIE_EXIT%
