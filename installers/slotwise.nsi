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

; A running program cannot be opened for writing.
!macro WaitUntilClosed PROGRAM
  ${DoWhile} ${FileExists} "$INSTDIR\${PROGRAM}"
    ClearErrors
    FileOpen $0 "$INSTDIR\${PROGRAM}" a
    ${IfNot} ${Errors}
      FileClose $0
      ${Break}
    ${EndIf}
    ${If} ${Cmd} `MessageBox MB_RETRYCANCEL|MB_ICONEXCLAMATION "Slotwise is running. Save your work and close it, then press Retry." /SD IDCANCEL IDCANCEL`
      Abort
    ${EndIf}
  ${Loop}
!macroend

; Only what the installer put there: the user's own files in the folder stay.
!macro RemoveProgram
  !insertmacro WaitUntilClosed "Slotwise.exe"
  !insertmacro WaitUntilClosed "slotwise-cli.exe"
  ${If} ${FileExists} "$INSTDIR\_internal\engine\version.py"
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
