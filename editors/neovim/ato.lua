-- Neovim 0.7 or later: put these lines into init.lua, or this file into ~/.config/nvim/plugin.
vim.api.nvim_create_autocmd({ "BufRead", "BufNewFile" }, { pattern = "*.ato", command = "setfiletype ato" })

local client
vim.api.nvim_create_autocmd("FileType", {
  pattern = "ato",
  callback = function()
    vim.bo.commentstring = "# %s"
    local config = { name = "ato", cmd = { "ato", "lsp" }, root_dir = vim.fn.getcwd() }
    if vim.lsp.start then
      vim.lsp.start(config)
    else -- before 0.8
      client = client or vim.lsp.start_client(config)
      vim.lsp.buf_attach_client(0, client)
    end
  end,
})
