-- A user's session in headless Neovim, set up by editors/neovim.lua, with `reckon` on the PATH.

local function expect(what, found, wanted)
    assert(vim.deep_equal(found, wanted), what .. ": " .. vim.inspect(found) .. ", not " .. vim.inspect(wanted))
end

local function await(what, condition)
    assert(vim.wait(60000, condition, 10), "waited in vain for " .. what)
end

local function await_diagnostics(buffer, count)
    await(count .. " diagnostics", function() return #vim.diagnostic.get(buffer) == count end)
    return vim.diagnostic.get(buffer)
end

--- Puts the cursor on `word` in the line, and asks there.
local function ask(method, line, word)
    vim.api.nvim_win_set_cursor(0, { line, vim.fn.getline(line):find(word, 1, true) - 1 })
    local _, answer = next(assert(vim.lsp.buf_request_sync(0, method, vim.lsp.util.make_position_params(0, "utf-16"), 60000)))
    return answer.result
end

local function session()
    local folder = vim.fn.tempname() .. " zł"
    vim.fn.mkdir(folder)
    vim.cmd("cd " .. vim.fn.fnameescape(folder))
    vim.fn.writefile({ "struct Fee { due: date, net: EUR }", "fn gross(fee: Fee) = fee.net * 1.2" }, "fees.rk")
    vim.fn.writefile({ 'import "fees.rk"\r', "let fee=Fee(2031-05-09,10 EUR)\r", 'print("💶", gross(fee) + 1 USD)\r' }, "main.rk")
    vim.fn.writefile({ "int main() { return missing; }" }, "old.cmm")

    vim.cmd("edit old.cmm")
    expect("a dialect's error", await_diagnostics(0, 1)[1].code, "unknown_name")

    vim.cmd("edit main.rk")
    local main = vim.api.nvim_get_current_buf()
    local fault = await_diagnostics(main, 1)[1]
    expect("the marked text", vim.fn.getline(3):sub(fault.col + 1, fault.end_col), "+")
    vim.api.nvim_buf_set_text(main, 2, fault.end_col, 2, fault.end_col + #" 1 USD", { " 1 EUR" })
    await_diagnostics(main, 0)

    expect("hover", ask("textDocument/hover", 3, "gross").contents.value, "```reckon\nfn gross(fee: Fee) -> EUR\n```")

    vim.api.nvim_buf_set_lines(main, 3, 3, true, { "print(fee. " })
    local offers = ask("textDocument/completion", 4, " ")
    expect("completion", { offers[1].label, offers[2].label, offers[3].label }, { "due", "net", "gross" })
    vim.api.nvim_buf_set_lines(main, 3, 4, true, {})

    local format = vim.lsp.buf.format or vim.lsp.buf.formatting_sync
    format({ timeout_ms = 60000 }, 60000)
    vim.cmd("write")
    expect("the formatted file", vim.fn.readfile("main.rk", "b")[2], "let fee = Fee(2031-05-09, 10 EUR)\r")

    vim.api.nvim_win_set_cursor(0, { 3, vim.fn.getline(3):find("gross") - 1 })
    vim.lsp.buf.definition()
    await("the jump", function() return vim.fn.expand("%:t") == "fees.rk" end)
    expect("the definition", vim.api.nvim_win_get_cursor(0), { 2, 3 })

    vim.fn.setline(2, "fn gross(fee: Fee) = fee.nett")
    expect("the line of an unsaved import's error", await_diagnostics(main, 1)[1].lnum, 0)
end

local passed, failure = pcall(session)
io.stderr:write(passed and "" or tostring(failure) .. "\n")
vim.cmd(passed and "qall!" or "cquit")
