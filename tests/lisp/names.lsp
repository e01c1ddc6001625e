% Every name that a source of the language defines is here.

(de undefined (names)
  (filter names (lambda (name) (null (getd name)))))

(de unset (names)
  (filter names (lambda (name) (not (boundp name)))))

% The Standard Lisp Report.
(setq report
      '(atom eq equal fixp floatp minusp null numberp onep stringp vectorp zerop codep constantp
        eqn idp pairp car cdr cons list rplaca rplacd compress explode gensym intern remob get put
        remprop flag flagp remflag de df dm getd putd remd set setq fluid fluidp global globalp
        unfluid and cond go not or prog progn return prog2 error errorset getv mkvect putv upbv
        add1 difference divide fix float greaterp lessp minus plus quotient remainder sub1 times
        abs expt max max2 min min2 plus2 times2 map mapc mapcan mapcar mapcon maplist append assoc
        deflist length nconc reverse sassoc subst delete digit liter member memq pair sublis apply
        eval expand quote evlis function close open princ print rds read readch terpri wrs eject
        linelength lposn pagelength posn prin1 prin2 quit))
(is (length report) 127)
(is (undefined (delete 'quit report)) nil)
(is (unset '(nil t !$eof!$ !$eol!$ !*comp !*gc !*raise emsg!*)) nil)

% Each composite of car and cdr picks the part of a tree that its letters lead to.
(de paths (depth)
  (if (zerop depth)
      (list nil)
      (mapcan (paths (sub1 depth)) (lambda (path) (list (cons 'a path) (cons 'd path))))))

(de tree_of (path depth)
  (if (zerop depth)
      path
      (cons (tree_of (cons 'a path) (sub1 depth)) (tree_of (cons 'd path) (sub1 depth)))))

(setq composites (append (paths 2) (append (paths 3) (paths 4))))
(is (length composites) 28)
(dolist (path composites)
  (check_value `(,(compress `(c ,@path r)) ',(tree_of nil (length path))) path))

% The vsl manual.
(is (undefined '(atan char!-code code!-char copy cos do do!* dolist dotimes eqcar exp explodec geq
                 gethash if lambda last lastcar leftshift leq let let!* list!* log logand lognot
                 logor logxor mkhash neq oblist plist preserve prettyprint prin printc psetq
                 puthash rassoc rdf readline remhash reversip rightshift rplacw sin spaces sqrt
                 symbolp time trace untrace when while))
    nil)
(is (list blank dollar lpar rpar f) (!  !$ !( !) nil))
(is (mapcar (list tab !$eol!$) 'char!-code) (9 10))
(is (list (car lispsystem!*) !*echo !*lower) (vsl nil t))

% The book's programs.
(is (undefined '(iplus itimes idifference iquotient iremainder idivide iminus iminusp iadd1 isub1
                 ilessp igreaterp ileq igeq ilogand ilogor ilogxor ilognot ileftshift irightshift
                 ifix ifloat ifixp inumberp ifloor iceiling restart!-csl + - * / < > =))
    nil)

% LISP9 and OricLisp.
(is (undefined '(funcall catch throw unwind!-protect macroexpand radix movd prog1 mod div plusp
                 consp charmacro))
    nil)

% What an algebra system asks of its host.
(is (undefined '(orderp sort gcdn error1 seprp delcp mkfil filetype setpchar gctime explode2 evload
                 compd begin atsoc lengthc mkquote apply1 apply2 apply3))
    nil)
(is (list oldchan!* spare!* largest!-small!-modulus) (nil 11 8388608))
