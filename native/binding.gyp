{
  'targets': [
    {
      'target_name': 'gost',
      'sources': [
        'addon.c',
        'avx512.c',
        'constants.c',
        'gost28147.c',
        'gost94.c',
        'kuznyechik.c',
        'modes.c',
        'streebog.c',
      ],
      'cflags': ['-std=gnu11', '-fvisibility=hidden', '-fomit-frame-pointer'],
      'cflags!': ['-fno-omit-frame-pointer'],
      'xcode_settings': {'GCC_C_LANGUAGE_STANDARD': 'gnu11', 'GCC_SYMBOLS_PRIVATE_EXTERN': 'YES'},
      'msvs_settings': {'VCCLCompilerTool': {'AdditionalOptions': ['/utf-8']}},
    },
    {
      'target_name': 'pin_pad',
      'sources': ['pin-pad/pin-pad.c'],
    },
  ],
  'conditions': [
    ['OS=="win"', {
      'targets': [
        {
          'target_name': 'windows_store',
          'sources': ['windows/store.c'],
          'libraries': ['crypt32.lib', 'ncrypt.lib'],
        },
      ],
    }],
  ],
}
