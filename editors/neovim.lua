-- Starts `reckon lsp` for Reckon and its dialects. For Neovim 0.7 and later.

local config = { name = "reckon", cmd = { "reckon", "lsp" } }
local client

local function attach(event)
    if vim.lsp.start then
        vim.lsp.start(config, { bufnr = event.buf })
    else
        client = client or vim.lsp.start_client(config)
        vim.lsp.buf_attach_client(event.buf, client)
    end
    vim.bo[event.buf].omnifunc = "v:lua.vim.lsp.omnifunc"
    if event.match == "reckon" then
        vim.bo[event.buf].commentstring = "# %s"
    end
end

for filetype, pattern in pairs({ reckon = "*.rk", ["reckon-dialect"] = "*.cmm,*.cur,*.dt,*.mx,*.simpl" }) do
    vim.api.nvim_create_autocmd({ "BufRead", "BufNewFile" }, { pattern = pattern, command = "set filetype=" .. filetype })
    vim.api.nvim_create_autocmd("FileType", { pattern = filetype, callback = attach })
end
