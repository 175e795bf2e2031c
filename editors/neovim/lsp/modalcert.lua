return {
  cmd = { 'modalcert', 'lsp' },
  filetypes = { 'modalcert', 'modalcert-tableau' },
}
