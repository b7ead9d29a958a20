#include "report/plot.h"
#include "sections.h"

/* More lines than this are a grey band. A point can say whose it is, but takes ten times the room.
 */
enum { MOST_LINES = 100, MOST_POINTS = 300 };

/* The interval of fewer people may run out of the frame, rather than flatten all else. */
enum { FEWEST_FOR_SCALE = 3 };

/* With more periods, their names need the page's whole width. */
enum { MOST_SIDE_BY_SIDE = 4 };

typedef struct {
    size_t subject;
    double values[PANEL_MOST_CONDITIONS];
} course;

typedef struct {
    const study_panel *panel;
    size_t measure;
    bool as_change;
    double places[PANEL_MOST_CONDITIONS];
    course people[MOST_LINES];
    size_t count;
    bool has_more;
} courses;

/* A baseline is drawn at no change, so that each line starts there. */
static bool is_baseline(const courses *all, const pep_condition *condition) {
    return all->as_change && condition->baseline &&
           pep_same_word(condition->period, condition->baseline);
}

static course *course_of(courses *all, size_t subject) {
    for (size_t i = 0; i < all->count; i++) {
        if (all->people[i].subject == subject) {
            return &all->people[i];
        }
    }
    if (all->count == MOST_LINES) {
        all->has_more = true;
        return NULL;
    }
    course *added = &all->people[all->count++];
    added->subject = subject;
    for (size_t i = 0; i < PANEL_MOST_CONDITIONS; i++) {
        added->values[i] = (double)NAN;
    }
    return added;
}

static void gather(courses *all) {
    for (size_t at = 0; at < all->panel->count; at++) {
        const pep_condition *condition = &all->panel->conditions[at];
        all->places[at] = (double)at;
        for (size_t i = 0; i < condition->member_count; i++) {
            const pep_member *member = &condition->members[i];
            const double value = member->values[all->measure];
            course *own = isnan(value) ? NULL : course_of(all, member->subject);
            if (own && is_baseline(all, condition)) {
                own->values[at] = 0;
            } else if (own) {
                own->values[at] = all->as_change ? member->changes[all->measure] : value;
            }
        }
    }
}

static void draw_person(plot *chart, const courses *all, const course *own) {
    const pep_study_item *item = &all->panel->study->recordings.items[own->subject];
    const size_t count = all->panel->count;
    plot_point points[PANEL_MOST_CONDITIONS];
    for (size_t at = 0; at < count; at++) {
        points[at] = (plot_point){all->places[at], own->values[at],
                                  .tip = item->person ? item->person : item->name};
    }
    pep_plot_line(chart, (plot_style){.colour = PLOT_GREY}, all->places, own->values, count);
    if (all->count * count <= MOST_POINTS) {
        pep_plot_points(chart, (plot_style){.colour = PLOT_GREY}, points, count);
    }
}

static plot_point mean_at(const courses *all, size_t at) {
    const pep_condition *condition = &all->panel->conditions[at];
    const pep_group_mean *change = &condition->changes[all->measure];
    if (!all->as_change) {
        return (plot_point){.x = all->places[at], .y = condition->values[all->measure].mean};
    }
    return (plot_point){all->places[at], is_baseline(all, condition) ? 0 : change->mean,
                        .y_error = change->ci95.high - change->mean};
}

static void draw(pep_text *html, const courses *all, const char *label) {
    const size_t count = all->panel->count;
    const char *names[PANEL_MOST_CONDITIONS];
    plot_point points[PANEL_MOST_CONDITIONS];
    double means[PANEL_MOST_CONDITIONS];
    plot_axis y = pep_axis_named(label);
    for (size_t at = 0; at < count; at++) {
        names[at] = all->panel->conditions[at].period;
        points[at] = mean_at(all, at);
        means[at] = points[at].y;
        pep_axis_include(&y, means[at]);
        if (all->panel->conditions[at].changes[all->measure].people >= FEWEST_FOR_SCALE) {
            pep_axis_include(&y, means[at] - points[at].y_error);
            pep_axis_include(&y, means[at] + points[at].y_error);
        }
    }
    for (size_t i = 0; i < all->count; i++) {
        pep_axis_include_all(&y, all->people[i].values, count);
    }
    const plot_axis x = {
        "", -0.4, (double)count - 0.6, .whole = true, .tight = true, .names = names};
    plot chart = pep_plot_begin(html, label, x, y);
    if (all->as_change) {
        pep_plot_y_rule(&chart, (plot_style){PLOT_INK, .open = true}, 0, NULL);
    }
    for (size_t i = 0; i < all->count; i++) {
        draw_person(&chart, all, &all->people[i]);
    }
    pep_plot_line(&chart, (plot_style){.colour = PLOT_BLUE}, all->places, means, count);
    pep_plot_points(&chart, (plot_style){.colour = PLOT_BLUE}, points, count);
    pep_plot_end(&chart,
                 pep_format(html->job, "%s, and the mean%s.",
                            all->has_more ? pep_format(html->job, "The first %d people", MOST_LINES)
                                          : "Each person",
                            all->as_change ? " change with its 95 % interval" : ""));
}

static void write_plot(pep_text *html, const study_panel *panel, size_t measure, bool as_change) {
    const pep_measure *about = panel->study->group.measures[measure];
    courses *all =
        panel_has(panel, measure, as_change) ? pep_allocate(html->job, 1, sizeof *all) : NULL;
    if (all) {
        all->panel = panel;
        all->measure = measure;
        all->as_change = as_change;
        gather(all);
        draw(html, all,
             pep_format(html->job, "%s%s (%s)", about->label, as_change ? ", change" : "",
                        about->unit));
    }
    pep_release(all);
}

void pep_study_courses(pep_text *html, const study_panel *panel, size_t measure) {
    pep_text_add(html, "<div class=\"courses%s\">\n",
                 panel->count > MOST_SIDE_BY_SIDE ? "" : " paired");
    write_plot(html, panel, measure, false);
    write_plot(html, panel, measure, true);
    pep_text_put(html, "</div>\n");
}
