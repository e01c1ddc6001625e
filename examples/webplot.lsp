% Serves a live plot of the temperature. On a Pi with a cable, load this and open
% http://scute.local/ in a browser. In QEMU, start with "scute run --forward 8080:80", load this,
% and open http://127.0.0.1:8080/.
%
% It reads a TMP102 or LM75 if one is wired as temperature.lsp shows, and otherwise the Pi's chip.

(setq webplot_readings nil webplot_length 240 webplot_title "Temperature")

% In degrees Celsius. Define it again while the plot runs, and the plot follows.
(de webplot_reading ()
  (let ((answer (errorset '(i2cread 72 2 '(0)) nil nil)))
    (if answer
        (let ((degrees (+ (caar answer) (/ (cadar answer) 256.0))))
          (if (< degrees 128) degrees (- degrees 256)))
        (chiptemperature))))

% The readings are kept newest first.
(de webplot_record ()
  (let ((kept nil) (count 0))
    (dolist (reading (cons (webplot_reading) webplot_readings))
      (when (< count webplot_length) (push reading kept))
      (setq count (add1 count)))
    (setq webplot_readings (reverse kept))))

(de webplot_data (request)
  (jsonreply `((length . ,webplot_length) (degrees . ,(list2vector webplot_readings)))))

% Whatever is typed as a title is shown as text, even if it looks like HTML.
(de webplot_rename (request)
  (setq webplot_title (or (requestfield request "title") ""))
  (redirectreply "/"))

(de webplot_page (request)
  (htmlreply
    `(head (title ,webplot_title)
           ((meta name "viewport" content "width=device-width"))
           (style ,webplot_style))
    `(body (h1 ,webplot_title " " ((span id "now")))
           ((svg viewbox "-50 -15 660 330")
            ((g id "grid"))
            ((polyline id "line")))
           ((form method "post" action "/title")
            ((input name "title" value ,webplot_title)) " " (button "Rename"))
           (p ((a href "/readings") "The readings as JSON") ", and "
              ((a href "/screen.png") "the Pi's screen"))
           (script ,webplot_script))))

(setq webplot_style "
  body { font-family: sans-serif; max-width: 44em; margin: 2em auto; padding: 0 1em }
  #now { color: #d9540b; float: right }
  #line { fill: none; stroke: #d9540b; stroke-width: 2; stroke-linejoin: round }
  #grid line { stroke: #ddd }
  #grid text { font-size: 13px; fill: #666; text-anchor: end }")

% This part runs in the browser. It asks for the readings twice a second.
(setq webplot_script "
  function addToGrid(tag, attributes) {
    const element = document.createElementNS(grid.namespaceURI, tag);
    for (const name in attributes) element.setAttribute(name, attributes[name]);
    return grid.appendChild(element);
  }
  function draw({length, degrees}) {
    const low = Math.floor(Math.min(...degrees)) - 1;
    const step = Math.ceil((Math.max(...degrees) + 1 - low) / 5);
    const x = age => 600 - 600 * age / (length - 1);
    const y = reading => 300 - 60 * (reading - low) / step;
    grid.replaceChildren();
    for (let mark = low; mark <= low + 5 * step; mark += step) {
      addToGrid('line', {x1: 0, x2: 600, y1: y(mark), y2: y(mark)});
      addToGrid('text', {x: -8, y: y(mark) + 4}).textContent = mark + ' °C';
    }
    line.setAttribute('points', degrees.map((reading, age) => [x(age), y(reading)]).join(' '));
    now.textContent = degrees[0].toFixed(1) + ' °C';
  }
  async function update() {
    try { draw(await (await fetch('/readings')).json()); }
    catch { now.textContent = 'no answer'; }
    setTimeout(update, 500);
  }
  update();")

(de webplot ()
  (let ((address (network)))
    (httpserver 80 (httproutes '((get "/" webplot_page)
                                 (get "/readings" webplot_data)
                                 (post "/title" webplot_rename)
                                 (get "/screen.png" (lambda (request) (screenreply))))))
    (webplot_record)
    (settimer 500 'webplot_record)
    (printf "The plot is at http://%w/, and (stoptasks) ends it.%n" (or address "scute.local"))))

(unless (errorset '(webplot) nil nil)
  (printf "The plot cannot be served: %w%n" emsg!*))
