// @ts-ignore: `npm install` brings this module
const { LanguageClient } = require("vscode-languageclient/node");

/**
 * @param {{subscriptions: object[]}} context
 * @returns {Promise<void>}
 */
exports.activate = function (context) {
    const client = new LanguageClient(
        "reckon",
        "Reckon",
        { command: "reckon", args: ["lsp"] },
        { documentSelector: [{ language: "reckon" }, { language: "reckon-dialect" }] },
    );
    context.subscriptions.push(client);
    return client.start();
};
