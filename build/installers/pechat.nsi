; The Windows installer as the system's own NSIS builds it. build/installers/local.ts gives the definitions.
Unicode true
Target amd64-unicode
ManifestDPIAware true
RequestExecutionLevel admin
SetCompressor /SOLID ${COMPRESSOR}

!define APP_EXECUTABLE_FILENAME "Pechat.exe"
!define UNINSTALL_KEY "Software\Microsoft\Windows\CurrentVersion\Uninstall\Pechat"
!include MUI2.nsh
!include "${MACROS}"

Name "Pechat"
OutFile "${OUTPUT}"
InstallDir "$PROGRAMFILES64\Pechat"
InstallDirRegKey HKLM "${UNINSTALL_KEY}" InstallLocation

!insertmacro MUI_PAGE_DIRECTORY
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE English
!insertmacro MUI_LANGUAGE Russian

Section
  SetShellVarContext all
  SetOutPath "$INSTDIR"
  File /r "${APPLICATION}/*"
  WriteUninstaller "$INSTDIR\Uninstall Pechat.exe"
  CreateShortcut "$SMPROGRAMS\Pechat.lnk" "$INSTDIR\${APP_EXECUTABLE_FILENAME}"
  WriteRegStr HKLM "${UNINSTALL_KEY}" DisplayName "Pechat"
  WriteRegStr HKLM "${UNINSTALL_KEY}" DisplayVersion "${VERSION}"
  WriteRegStr HKLM "${UNINSTALL_KEY}" DisplayIcon "$INSTDIR\${APP_EXECUTABLE_FILENAME}"
  WriteRegStr HKLM "${UNINSTALL_KEY}" InstallLocation "$INSTDIR"
  WriteRegStr HKLM "${UNINSTALL_KEY}" UninstallString '"$INSTDIR\Uninstall Pechat.exe"'
  WriteRegStr HKLM "${UNINSTALL_KEY}" QuietUninstallString '"$INSTDIR\Uninstall Pechat.exe" /S'
  !insertmacro customInstall
SectionEnd

; It removes only what was installed, since the folder may be one that held other files before.
Section Uninstall
  SetShellVarContext all
  !insertmacro customUnInstall
  Delete "$SMPROGRAMS\Pechat.lnk"
  DeleteRegKey HKLM "${UNINSTALL_KEY}"
  ; The command records its bytecode here.
  RMDir /r "$INSTDIR\resources\engine\dist"
  !include "${REMOVALS}"
  Delete "$INSTDIR\Uninstall Pechat.exe"
  RMDir "$INSTDIR"
SectionEnd
