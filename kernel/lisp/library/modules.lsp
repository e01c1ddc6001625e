% What a large system asks of its host: modules, file names and a top level.

%% Loads the file whose name is the module's followed by .lsp.
%% (load!-module 'init)
(de load!-module (name)
  (load (concat name ".lsp")))

%% Loads each of a list of modules.
%% (evload nil) => nil
(de evload (names)
  (mapc names (function load!-module)))

%% A name as a file name, which is a string.
%% (mkfil 'notes) => "notes"
(de mkfil (name)
  (tostring name))

%% What follows the last dot of a file name, as a symbol, or nil.
%% (filetype "game.lsp") => lsp
(de filetype (name)
  (let ((parts (stringsplit name ".")))
    (and (cdr parts) (intern (stringdowncase (last parts))))))

%% Reads, evaluates and prints forms, carrying on after errors, until the selected stream ends.
%% A system with a language of its own defines its own begin.
%% (progn (rds (stringstream "(setq n 2)")) (begin) n) => 2
(de begin ()
  (prog (form result)
   again
    (setq form (errorset (list (function read)) t t))
    (when (equal form (list (end_of_file))) (return nil))
    (when (setq result (and form (errorset (car form) t t))) (print (car result)))
    (go again)))

% The variable that holds it can be set.
(de end_of_file ()
  (readstring ""))
