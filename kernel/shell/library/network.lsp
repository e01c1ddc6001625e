% Routes, and the clients that are short for httpfetch. The rest of the network is in Rust.

%% Makes a function for httpserver from a list of routes, each a method, a pattern, and a function or a folder.
%% (httproutes '((get "/" home) (post "/led/:state" switch) (get "/files/*" "www")))
(de httproutes (routes)
  (dolist (route routes)
    (unless (and (pairp route) (equal (length route) 3) (stringp (cadr route)))
      (refuse_route route)))
  (lambda (request) (follow_routes routes request nil)))

% ALLOWED has the methods of the routes so far whose patterns fit.
(de follow_routes (routes request allowed)
  (if (null routes)
      (and allowed (wrong_method_reply allowed))
      (let!* ((route (car routes))
              (fitted (fit_request (cadr route) request)))
        (cond ((null fitted) (follow_routes (cdr routes) request allowed))
              ((not (has_method request (car route)))
               (follow_routes (cdr routes) request (cons (car route) allowed)))
              ((stringp (caddr route))
               (filereply (caddr route) (or (requestfield fitted "*") (requestpath fitted))))
              (t (funcall (caddr route) fitted))))))

%% Fetches a page, and gives its text. It is an error if the server says that something is wrong.
%% (httpget "http://scute.local/")
(de httpget (url &optional headers)
  (successful_text url (httpfetch "GET" url nil headers)))

%% Like httpget, but sends a string, a byte vector, or a form as a list of (name . value).
%% (httppost "http://scute.local/led" '((state . on)))
(de httppost (url body &optional headers)
  (successful_text url (httpfetch "POST" url body headers)))
