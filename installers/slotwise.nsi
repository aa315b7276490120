; The installer, for one user and without administrator rights. build.py gives VERSION, FOLDER, ICON and TARGET.
; /S installs silently, and /D=FOLDER, last and without quotes, says where.

; NSIS for Windows ships only its 32-bit parts, which install a 64-bit program just as well.
!ifdef NSIS_WIN32_MAKENSIS
  Unicode true
!else
  Target amd64-unicode
!endif
ManifestDPIAware true
RequestExecutionLevel user
SetCompressor /SOLID lzma

!include FileFunc.nsh
!include LogicLib.nsh
!include MUI2.nsh

!define ENTRY "Software\Microsoft\Windows\CurrentVersion\Uninstall\Slotwise"
!define KIND "Slotwise.Project"
!define CLASSES "Software\Classes"
!define CREATE_ALWAYS 2
!define OPEN_EXISTING 3
!define DELETE_ON_CLOSE 0x04000000
!define SHARING_VIOLATION 32
!define RUNNING 2 ; the exit statuses
!define DENIED 5

Name "Slotwise"
OutFile "${TARGET}"
InstallDir "$LOCALAPPDATA\Programs\Slotwise"
InstallDirRegKey HKCU "${ENTRY}" "InstallLocation"
BrandingText "Slotwise ${VERSION}"
VIProductVersion "${VERSION}.0"
VIAddVersionKey ProductName "Slotwise"
VIAddVersionKey FileDescription "Slotwise installer"
VIAddVersionKey FileVersion "${VERSION}"
VIAddVersionKey LegalCopyright ""

!define MUI_ICON "${ICON}"
!define MUI_UNICON "${ICON}"
!define MUI_FINISHPAGE_RUN "$INSTDIR\Slotwise.exe"
!insertmacro MUI_PAGE_DIRECTORY
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE "English"

; Opens a file for writing and closes it, and leaves Windows' error in $1, or 0. FileOpen would not tell which error.
!macro TryWriting FILE DISPOSITION FLAGS
  System::Call 'kernel32::CreateFileW(w "${FILE}", i 0x40000000, i 7, p 0, i ${DISPOSITION}, i ${FLAGS}, p 0) p .r0 ?e'
  Pop $1
  ${If} $0 P<> -1
    System::Call "kernel32::CloseHandle(p r0)"
    StrCpy $1 0
  ${EndIf}
!macroend

!macro AskToRetry TEXT STATUS
  ${If} ${Cmd} `MessageBox MB_RETRYCANCEL|MB_ICONEXCLAMATION "${TEXT}" /SD IDCANCEL IDCANCEL`
    SetErrorLevel ${STATUS}
    Abort
  ${EndIf}
!macroend

!macro WaitUntilWritable
  ${Do}
    CreateDirectory "$INSTDIR"
    !insertmacro TryWriting "$INSTDIR\slotwise-setup.tmp" ${CREATE_ALWAYS} ${DELETE_ON_CLOSE}
    ${If} $1 = 0
      ${Break}
    ${EndIf}
    !insertmacro AskToRetry "The folder $INSTDIR cannot be written (Windows error $1). Use a folder of your own, or ask your administrator for permission." ${DENIED}
  ${Loop}
!macroend

; A running program cannot be opened for writing, which Windows calls a sharing violation.
!macro WaitUntilClosed PROGRAM
  ${DoWhile} ${FileExists} "$INSTDIR\${PROGRAM}"
    !insertmacro TryWriting "$INSTDIR\${PROGRAM}" ${OPEN_EXISTING} 0
    ${If} $1 = 0
      ${Break}
    ${ElseIf} $1 = ${SHARING_VIOLATION}
      !insertmacro AskToRetry "Slotwise is running. Save your work and close it, then press Retry." ${RUNNING}
    ${Else}
      !insertmacro AskToRetry "$INSTDIR\${PROGRAM} is read-only, or you may not change it (Windows error $1). Ask your administrator for permission." ${DENIED}
    ${EndIf}
  ${Loop}
!macroend

; Only what the installer put there: the user's own files in the folder stay.
!macro RemoveProgram
  !insertmacro WaitUntilWritable
  !insertmacro WaitUntilClosed "Slotwise.exe"
  !insertmacro WaitUntilClosed "slotwise-cli.exe"
  ${If} ${FileExists} "$INSTDIR\_internal\resources\headers.toml"
    RMDir /r "$INSTDIR\_internal"
  ${EndIf}
  Delete "$INSTDIR\Slotwise.exe"
  Delete "$INSTDIR\slotwise-cli.exe"
  Delete "$INSTDIR\THIRD-PARTY-NOTICES.txt"
!macroend

!macro TellExplorer
  System::Call "shell32::SHChangeNotify(i 0x08000000, i 0, p 0, p 0)"
!macroend

Section
  !insertmacro RemoveProgram
  SetOutPath "$INSTDIR"
  File /r "${FOLDER}\*"
  WriteUninstaller "$INSTDIR\Uninstall.exe"
  CreateShortcut "$SMPROGRAMS\Slotwise.lnk" "$INSTDIR\Slotwise.exe"

  WriteRegStr HKCU "${CLASSES}\.slotwise" "" "${KIND}"
  WriteRegStr HKCU "${CLASSES}\${KIND}" "" "Slotwise project"
  WriteRegStr HKCU "${CLASSES}\${KIND}\DefaultIcon" "" "$INSTDIR\Slotwise.exe,0"
  WriteRegStr HKCU "${CLASSES}\${KIND}\shell\open\command" "" '"$INSTDIR\Slotwise.exe" "%1"'
  !insertmacro TellExplorer

  WriteRegStr HKCU "${ENTRY}" "DisplayName" "Slotwise"
  WriteRegStr HKCU "${ENTRY}" "DisplayVersion" "${VERSION}"
  WriteRegStr HKCU "${ENTRY}" "DisplayIcon" "$INSTDIR\Slotwise.exe"
  WriteRegStr HKCU "${ENTRY}" "InstallLocation" "$INSTDIR"
  WriteRegStr HKCU "${ENTRY}" "UninstallString" '"$INSTDIR\Uninstall.exe"'
  WriteRegStr HKCU "${ENTRY}" "QuietUninstallString" '"$INSTDIR\Uninstall.exe" /S'
  WriteRegDWORD HKCU "${ENTRY}" "NoModify" 1
  WriteRegDWORD HKCU "${ENTRY}" "NoRepair" 1
  ${GetSize} "$INSTDIR\_internal" "/S=0K" $0 $1 $2
  WriteRegDWORD HKCU "${ENTRY}" "EstimatedSize" $0
SectionEnd

Section "Uninstall"
  !insertmacro RemoveProgram
  Delete "$INSTDIR\Uninstall.exe"
  RMDir "$INSTDIR"
  Delete "$SMPROGRAMS\Slotwise.lnk"
  RMDir /r "$LOCALAPPDATA\Slotwise\Cache"

  ReadRegStr $0 HKCU "${CLASSES}\.slotwise" ""
  ${If} $0 == "${KIND}"
    DeleteRegKey HKCU "${CLASSES}\.slotwise"
  ${EndIf}
  DeleteRegKey HKCU "${CLASSES}\${KIND}"
  DeleteRegKey HKCU "${ENTRY}"
  !insertmacro TellExplorer
SectionEnd
